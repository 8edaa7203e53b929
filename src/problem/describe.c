#include "problem/describe.h"

#include "config/builtin.h"
#include "io/number.h"
#include "problem/solver_settings.h"

#include <inttypes.h>

// Of a long array, only the ends are shown.
enum { SHOWN_AT_EACH_END = 3, SHOWN_IN_FULL = 50 };

static void line(Stream *out, const char *name, const char *value) {
    stream_text(out, "  ");
    stream_printable(out, name, strlen(name));
    stream_text(out, " = ");
    stream_printable(out, value, strlen(value));
    stream_text(out, "\n");
}

static bool atol_is_automatic(const Setup *setup, size_t state) {
    return setup->automatic_atol && setup->automatic_atol[state];
}

static bool atol_is_uniform(const Setup *setup) {
    for (size_t i = 1; i < setup->compiled->model->size; i++)
        if (setup->atol[i] != setup->atol[0] ||
            atol_is_automatic(setup, i) != atol_is_automatic(setup, 0))
            return false;
    return true;
}

static void describe_states(const Setup *setup, Stream *out) {
    const Model *model = setup->compiled->model;
    const bool shows_atol = setting_applies(&setup->settings, KEY_ATOL) && !atol_is_uniform(setup);
    stream_format(out, "states (%zu), with their initial values\n", model->size);
    for (size_t i = 0, first = 0, end = 0; i < model->size; i++) {
        const Element *element = layout_state(&model->layout, i);
        if (i == end)
            for (first = i;
                 end < model->size && layout_state(&model->layout, end)->symbol == element->symbol;)
                end++;
        if (end - first > SHOWN_IN_FULL && i == first + SHOWN_AT_EACH_END) {
            stream_text(out, "  ...\n");
            i = end - SHOWN_AT_EACH_END - 1;
            continue;
        }
        stream_format(out, "  %s = %s", element_name(setup->arena, element),
                      NUMBER_TEXT(setup->initial[i]));
        if (element->statement->is_algebraic)
            stream_text(out, ", a guess for an algebraic unknown");
        if (shows_atol)
            stream_format(out, ", atol %s",
                          atol_is_automatic(setup, i) ? "automatic" : NUMBER_TEXT(setup->atol[i]));
        stream_text(out, setup->settings.nonnegative && setup->settings.nonnegative[i]
                             ? ", nonnegative\n"
                             : "\n");
    }
}

static void describe_model(const Setup *setup, Stream *out) {
    const Problem *problem = setup->compiled->problem;
    const Model *model = setup->compiled->model;
    describe_states(setup, out);
    stream_format(out, "parameters (%zu)\n", problem->equations->parameters.count);
    for (size_t i = 0; i < problem->equations->parameters.count; i++)
        line(out, problem->equations->parameters.items[i]->name, NUMBER_TEXT(setup->parameters[i]));
    if (problem->equations->tables.count > 0)
        stream_format(out, "tables (%zu)\n", problem->equations->tables.count);
    for (size_t i = 0; i < problem->equations->tables.count; i++) {
        const Table *table = model->layout.tables[i];
        line(out, table->name,
             arena_format(setup->arena, "%zu values of x from %s to %s", table->pieces + 1,
                          NUMBER_TEXT(table->knots[0]), NUMBER_TEXT(table->knots[table->pieces])));
    }
    if (problem->events.count > 0)
        stream_format(out, "events (%zu)\n", problem->events.count);
    for (size_t i = 0; i < problem->events.count; i++)
        line(out, problem->events.items[i].name,
             arena_format(setup->arena, "%s%s%s",
                          problem->events.rules[i].condition ? "on a condition" : "at set times",
                          setup->events[i].changes ? ", sets values" : "",
                          setup->events[i].stops ? ", stops the run" : ""));
    if (model->holds.count > 0)
        stream_format(out, "switches (%zu), found in the equations and events\n",
                      model->holds.count);
}

static const char *limit_text(char *room, double limit) {
    return limit > 0 && limit < INFINITY ? number_text(room, limit) : "none";
}

static const char *atol_text(const Setup *setup, char *room) {
    if (setup->compiled->model->size == 0)
        return NULL;
    if (!atol_is_uniform(setup))
        return "by state";
    return atol_is_automatic(setup, 0)
               ? arena_format(setup->arena, "automatic, at most %g", keys[KEY_ATOL].fallback)
               : number_text(room, setup->atol[0]);
}

// NULL for one that is not in force.
static const char *setting_text(const Setup *setup, KeyId key, char *room) {
    const Settings *s = &setup->settings;
    if (!setting_applies(s, key))
        return NULL;
    switch (key) {
    case KEY_T_START: return number_text(room, s->t_start);
    case KEY_T_END: return number_text(room, s->t_end);
    case KEY_METHOD: return method_name(s->method);
    case KEY_CONTROL: return control_names[s->control->id];
    case KEY_STEP: return s->step > 0 ? number_text(room, s->step) : "chosen by the solver";
    case KEY_TOL: return number_text(room, s->tol);
    case KEY_RTOL: return number_text(room, s->rtol);
    case KEY_ATOL: return atol_text(setup, room);
    case KEY_ACCURACY: return setup->accuracy > 0 ? number_text(room, setup->accuracy) : NULL;
    case KEY_VERIFY: return keys[key].choices[setup->verify];
    case KEY_MIN_STEP: return limit_text(room, s->min_step);
    case KEY_MAX_STEP: return limit_text(room, s->max_step);
    case KEY_MAX_STEPS: return limit_text(room, s->max_steps);
    case KEY_NU:
        return s->filter.rule == NU_GIVEN ? number_text(room, s->filter.nu)
                                          : keys[key].choices[s->filter.rule];
    case KEY_FILTER_PASSES: return number_text(room, s->filter.passes);
    case KEY_NEWTON: return keys[key].choices[s->linearly_implicit];
    case KEY_LINEAR_SOLVER: return linear_names[linear_plan_kind(s->linear)];
    case KEY_CODE: return keys[key].choices[setup->interpreted];
    case KEY_ROWS:
        return setup->rows.choice < ROWS_EVERY ? keys[key].choices[setup->rows.choice] : NULL;
    case KEY_EVERY:
        return setup->rows.choice == ROWS_EVERY ? number_text(room, setup->rows.every) : NULL;
    case KEY_TIMES:
        return setup->rows.choice == ROWS_TIMES
                   ? arena_format(setup->arena, "%zu times", setup->rows.times.count)
                   : NULL;
    case KEY_FROM:
        return config_value(setup->config, key) ? number_text(room, setup->rows.from) : NULL;
    case KEY_DIGITS:
        return config_value(setup->config, key) ? number_text(room, setup->rows.digits) : NULL;
    case KEY_FILE:
        return config_value(setup->config, key) ? config_value(setup->config, key)->text->text
                                                : NULL;
    default: return NULL;
    }
}

static void describe_columns(const Compiled *compiled, Stream *out) {
    const size_t count = compiled->columns.count;
    stream_format(out, "  %s = ", keys[KEY_COLUMNS].name);
    for (size_t i = 0; i < count; i++) {
        const bool skips = count > SHOWN_IN_FULL && i == SHOWN_AT_EACH_END;
        stream_format(out, "%s%s", skips ? "..." : compiled->columns.items[i].name,
                      i + 1 < count ? "," : "\n");
        i = skips ? count - SHOWN_AT_EACH_END - 1 : i;
    }
}

void describe_setup(const Setup *setup, Stream *out) {
    const Value *description = config_value(setup->config, KEY_DESCRIPTION);
    if (description) {
        stream_printable(out, description->text->text, description->text->length);
        stream_text(out, "\n");
    }
    describe_model(setup, out);
    stream_text(out, "settings\n");
    for (KeyId id = KEY_T_START; id < KEY_COUNT; id++) {
        char room[NUMBER_ROOM];
        const char *text = setting_text(setup, id, room);
        if (text)
            line(out, keys[id].name, text);
        // Among the keys, atol stands with the groups, but it is looked for beside rtol.
        if (id == KEY_RTOL && (text = setting_text(setup, KEY_ATOL, room)))
            line(out, keys[KEY_ATOL].name, text);
    }
    describe_columns(setup->compiled, out);
}

void describe_axes(const Axes *axes, Stream *out) {
    stream_format(out, "sweep (%" PRIu64 " runs)\n", axes->runs);
    for (size_t i = 0; i < axes->axes.count; i++)
        stream_format(out, "  %s: %zu values\n", axes->axes.items[i].heading,
                      axes->axes.items[i].numbers.count);
}

void describe_catalog(Inputs *inputs, Stream *out) {
    stream_text(out, "Problems ('befint show NAME' prints one as a config)\n");
    for (const Builtin *builtin = builtins; builtin->name; builtin++) {
        const Value *description = config_value(
            config_parse(inputs, builtin_source(inputs->arena, builtin), NULL, 0), KEY_DESCRIPTION);
        stream_format(out, "  %-15s %s\n", builtin->name,
                      description ? description->text->text : "");
    }
    stream_text(out, "\nMethods\n");
    for (size_t i = 0; i < METHOD_COUNT; i++)
        stream_format(out, "  %-15s %s\n", method_names[i], methods[i].summary);
}
