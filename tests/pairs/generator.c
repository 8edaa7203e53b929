// Both configs are written at once, as one text in which $a$b$ means a in the config and b in the
// plain one. A state may be an array: # stands for its subscript, and @ for the index as a number.
#include "pairs/generator.h"

#include "pairs/template.h"

enum { SPAN = 5, MOST_STATES = 3, MOST_TABLE_ROWS = 7 };

typedef struct {
    const char *name;
    size_t length; // 0 unless it is an array
    bool is_stiff, is_second_order, has_factor, has_unknown;
    // What the features add to its rate, and to the equation of its unknown.
    Text rate, constraint;
    bool unknown_jumps;
} State;

typedef struct {
    Features features;
    double t_start, direction;
    State states[MOST_STATES];
    size_t state_count;
    Text equations, tables, events, initial, columns, settings;
} Draft;

#define ONE_OF(...)                                                                                \
    ((const char *[]){__VA_ARGS__}[random_below(COUNT_OF(((const char *[]){__VA_ARGS__})))])

static bool coin(void) {
    return random_below(2);
}
static bool has(const Draft *draft, Feature feature) {
    return draft->features & only(feature);
}

// Times are whole tenths, so that rows, events, switches and the rows of tables often coincide.
static double tenths_between(double low, double high) {
    return round(10 * random_between(low, high)) / 10;
}
static double time_after(const Draft *draft, double elapsed) {
    return draft->t_start + draft->direction * elapsed;
}
static const char *time_text(const Draft *draft, double elapsed) {
    const double t = time_after(draft, elapsed);
    return FORMAT("$%.1f$%.1f$", t, draft->direction * t);
}

// States

static State *any_state(Draft *draft) {
    return &draft->states[random_below(draft->state_count)];
}

// Only the last state can be stiff.
static State *slow_state(Draft *draft) {
    return &draft->states[random_below(draft->state_count - has(draft, WITH_STIFFNESS))];
}

// A suffix for a name, which picks the last element if the state is an array.
static const char *last_element(const State *state) {
    return state->length ? FORMAT("_%zu", state->length) : "";
}
static const char *value_of(const State *state) {
    return FORMAT("%s%s", state->name, last_element(state));
}
static const char *unknown_of(const State *state) {
    return FORMAT("%sc%s", state->name, last_element(state));
}

// An equation or assignment for each element of the state, each followed by `end`.
static const char *for_elements(const State *state, const char *statement, const char *end) {
    statement = draw_numbers(statement);
    if (!state->length)
        return FORMAT("%s%s", replaced(replaced(statement, '#', ""), '@', "1"), end);
    Text text = {0};
    const char *indexed = one_version(statement, false), *plain = one_version(statement, true);
    ADD(text, "$%s for i = 1..%zu%s$", replaced(replaced(indexed, '#', "[i]"), '@', "i"),
        state->length, end);
    for (size_t i = 1; i <= state->length; i++)
        ADD(text, "%s%s", replaced(replaced(plain, '#', FORMAT("_%zu", i)), '@', FORMAT("%zu", i)),
            end);
    return FORMAT("%s$", text.items);
}

static void choose_states(Draft *draft) {
    const size_t least = has(draft, WITH_STIFFNESS) ? 2 : 1;
    draft->state_count = least + random_below(MOST_STATES + 1 - least);
    for (size_t i = 0; i < draft->state_count; i++)
        draft->states[i].name = FORMAT("%c", "xyz"[i]);
    draft->states[draft->state_count - 1].is_stiff = has(draft, WITH_STIFFNESS);
    any_state(draft)->length = has(draft, WITH_INDICES) ? 5 - draft->state_count : 0;
    any_state(draft)->is_second_order = has(draft, WITH_SECOND_ORDER);
    any_state(draft)->has_factor = has(draft, WITH_FACTOR);
    any_state(draft)->has_unknown = has(draft, WITH_CONSTRAINT);
}

// In the term, ? stands for the state. Its jumps must rise with the state: one that fell could
// push the solution back onto it from both sides.
static void add_term(Draft *draft, const char *term, bool jumps_in_time) {
    State *state = any_state(draft);
    term = replaced(term, '?', FORMAT("%s#", state->name));
    if (state->has_unknown && coin()) {
        ADD(state->constraint, " + {0.1:0.3}*%s", term);
        state->unknown_jumps |= jumps_in_time;
    } else {
        ADD(state->rate, " + {0.1:0.3}*%s", term);
    }
}

static void write_constraint(Draft *draft, State *state) {
    const char *right =
        draw_numbers(FORMAT("({-0.4:0.4}*sin(%s#)%s%s)", state->name,
                            state->is_stiff ? "" : " + bias", text_of(state->constraint)));
    const char *form = ONE_OF("$?c#: sinh(?c#) = ~$?c# = asinh(~)$",
                              "$?c#: 0 = (2 + cos(?#))*?c# - ~$?c# = ~/(2 + cos(?#))$");
    form = replaced(replaced(form, '?', state->name), '~', right);
    ADD(draft->equations, "  %s", for_elements(state, form, "\n"));
    ADD(state->rate, " + {0.3:0.8}*%sc#", state->name);
}

// The plain config has the velocity ?v as a state, and in the other it is a helper.
static void write_equation(Draft *draft, State *state) {
    if (state->has_unknown)
        write_constraint(draft, state);
    const char *other = value_of(any_state(draft));
    const char *coupling = replaced(ONE_OF("sin(~)", "tanh(2*~)", "~*cos(?#)"), '~', other);
    const char *rate =
        FORMAT("%s(gain*{1:2}*sin({1.5:3}*clock + @) - ?# - {0.1:1}*?#^3 + "
               "{-0.4:0.4}*%s%s%s%s)",
               state->is_stiff ? "{100:1000}*" : "", coupling, state->is_stiff ? "" : " + bias",
               text_of(state->rate), state->is_second_order ? " - ?v#" : "");
    const char *factor =
        state->has_factor ? ONE_OF("(1 + gain)", "(1 + ?#^2)", "(2 + sin(clock))") : NULL;
    const char *before = factor ? FORMAT("$%s*$$", factor) : "",
               *after = factor ? FORMAT("$$/%s$", factor) : "",
               *sign = draft->direction < 0 ? "$-$$" : "";
    const char *equation = FORMAT("%s?#' = %s%s%s", before, sign, rate, after);
    if (state->is_second_order) {
        const char *velocity = FORMAT("$?v# = %s?_t#$?#' = ?v#$", one_version(sign, false));
        ADD(draft->equations, "  %s",
            for_elements(state, replaced(velocity, '?', state->name), "\n"));
        equation = FORMAT("%s$?#''$?v#'$ = %s%s", before, rate, after);
    }
    ADD(draft->equations, "  %s", for_elements(state, replaced(equation, '?', state->name), "\n"));
    ADD(draft->initial, "%s = {0:0.8}; ", value_of(state));
    ADD(draft->columns, ", `%s`", value_of(state));
    // At the very time of a jump, a row may show either side.
    if (state->has_unknown && !state->unknown_jumps)
        ADD(draft->columns, ", `%s`", unknown_of(state));
}

// Tables and switches

typedef struct {
    size_t count;
    double x[MOST_TABLE_ROWS], y[MOST_TABLE_ROWS];
} TableRows;

static const char *array_text(const double *values, size_t count) {
    Text text = {0};
    for (size_t i = 0; i < count; i++)
        ADD(text, "%s%.2f", i ? ", " : "", values[i]);
    return text.items;
}

// The table's value at u, as a sum of steps or of ramps.
static const char *table_formula(const TableRows *rows, bool holds, bool repeats) {
    const double *x = rows->x, *y = rows->y;
    const char *u =
        repeats ? FORMAT("%.2f + mod(u - %.2f, %.2f)", x[0], x[0], x[rows->count - 1] - x[0]) : "u";
    Text text = {0};
    ADD(text, "%.2f", y[0]);
    for (size_t i = 1; i < rows->count; i++) {
        if (holds)
            ADD(text, " + %.2f*(%s >= %.2f)", y[i] - y[i - 1], u, x[i]);
        else
            ADD(text, " + %.2f*min(max((%s - %.2f)/%.2f, 0), 1)", y[i] - y[i - 1], u, x[i - 1],
                x[i] - x[i - 1]);
    }
    return text.items;
}

static TableRows random_rows(double first, double gap, bool rises) {
    TableRows rows = {.count = 3 + random_below(MOST_TABLE_ROWS - 2), .x = {first}};
    for (size_t i = 1; i < rows.count; i++) {
        rows.x[i] = rows.x[i - 1] + tenths_between(gap / 2, gap);
        rows.y[i] = rises ? rows.y[i - 1] + tenths_between(0, 0.3) : tenths_between(-gap, gap);
    }
    return rows;
}

static void add_table(Draft *draft, const char *name, const char *between, bool repeats) {
    const bool holds = !strcmp(between, "hold"), of_time = (holds && repeats) || coin();
    const double earliest = smaller(draft->t_start, time_after(draft, SPAN));
    TableRows rows = of_time ? random_rows(earliest + tenths_between(-0.5, 1), 1, false)
                             : random_rows(-0.55, 0.4, holds);
    if (repeats && !of_time)
        rows.y[rows.count - 1] = rows.y[0];
    const char *x = array_text(rows.x, rows.count), *y = array_text(rows.y, rows.count);
    const char *table = FORMAT("  %s = { x = [%s]; y = [%s]; between = `%s`; outside = `%s`; };\n",
                               name, x, y, between, repeats ? "repeat" : "hold");
    if (strcmp(between, "cubic") == 0) {
        ADD(draft->tables, "%s", table);
    } else {
        ADD(draft->tables, "$%s$$", table);
        ADD(draft->equations, "$$  %s(u) = %s\n$", name, table_formula(&rows, holds, repeats));
    }
    add_term(draft, FORMAT("%s(%s)", name, of_time ? "clock" : "?"), of_time && (holds || repeats));
}

static void add_tables(Draft *draft) {
    const bool repeats = has(draft, WITH_REPEATING_TABLE);
    if (has(draft, WITH_LINEAR_TABLE))
        add_table(draft, "ramps", "linear", repeats);
    if (has(draft, WITH_HELD_TABLE))
        add_table(draft, "stairs", "hold", repeats);
    if (has(draft, WITH_CUBIC_TABLE))
        add_table(draft, "spline", "cubic", repeats);
    if (repeats && !draft->tables.items)
        add_table(draft, "cycle", ONE_OF("linear", "hold", "cubic"), true);
}

static void add_switches(Draft *draft) {
    if (has(draft, WITH_KINK))
        add_term(draft,
                 ONE_OF("abs(? - {0:0.3})", "max(?, 0)", "min(?, sin(clock), {0.1:0.4})",
                        "abs(abs(?) - {0.1:0.3})"),
                 false);
    if (has(draft, WITH_JUMP))
        add_term(draft,
                 ONE_OF("if(? > {0.05:0.3}, 1, ?)", "floor(3*? + {0.1:0.9})/3",
                        "sign(? - {0.05:0.3})", "(-mod(? + {0.1:0.3}, 0.4))"),
                 false);
    if (has(draft, WITH_TIME_SWITCH)) {
        const char *t = FORMAT("%.1f", time_after(draft, tenths_between(0, SPAN)));
        const char *term = ONE_OF("if(clock > ~, 1, -?)", "heaviside(clock - ~)", "abs(clock - ~)",
                                  "mod(clock - ~, 0.7)", "sign(sin(4*(clock - ~)))",
                                  "(abs(clock - ~) < 1)*(mod(clock, 0.5) < 0.2)");
        add_term(draft, replaced(term, '~', t), true);
    }
}

// A block skids to rest on a belt within one unit of time, and sticks until the force on it, which
// rises steadily, reaches that of friction. The friction acts on some state too. The plain config
// has both the slip and the friction in closed form, so nothing slides there.
static void add_sliding(Draft *draft) {
    const double breakaway = tenths_between(1.5, 3), slip = random_between(0.05, 0.2);
    const char *belt =
        ONE_OF("belt = 0; drive = 0", "belt = sin(2*elapsed)/2; drive = cos(2*elapsed)",
               "belt' = ~*drive; drive = cos(2*elapsed) - belt");
    const char *friction = ONE_OF("sign(slip)", "2*(block > belt) - 1", "if(slip < 0, -1, 1)");
    ADD(draft->equations, "  force = elapsed/%.1f\n", breakaway);
    ADD(draft->equations,
        "$  %s\n  block' = %g*(drive + gain*(force - friction)/2)\n"
        "  slip = block - belt\n  friction = %s\n$",
        replaced(belt, '~', FORMAT("%g", draft->direction)), draft->direction, friction);
    ADD(draft->equations,
        "  skid = %.4f + gain*elapsed*(force - 2)/4\n"
        "  slip = if(force < 1, max(skid, 0), gain*%.1f*(force - 1)^2/4)\n"
        "  friction = if(force < 1 and skid < 0, force, 1)\n$",
        slip, breakaway);
    ADD(draft->initial, "$block = %.4f; $$", slip);
    ADD(draft->columns, ", `slip`");
    add_term(draft, "friction", true);
}

// Events

// Sets the state, or else the parameter `bias`, as it always does if the state is NULL.
static const char *random_assignment(const State *state) {
    if (!state || random_below(4) == 0)
        return draw_numbers("bias = {-0.2:0.2} - bias/2");
    const char *form = ONE_OF("?# = ?# - {0.2:0.4}", "?# = ?# + {0.2:0.4}", "?# = {-0.5:0.5}*?#");
    if (state->is_second_order && coin())
        form = "$?_t# = -?_t#$?v# = -?v#$";
    return for_elements(state, replaced(form, '?', state->name), "; ");
}

static const char *random_condition(const State *state) {
    const char *form =
        ONE_OF("? > {0.05:0.3}", "? <= {0.05:0.3}", "? > 0.2 + 0.1*sin(3*clock)",
               "{0.05:0.15} < ? < {0.25:0.4}", "? == {0.05:0.3}", "abs(?) > {0.1:0.4}");
    const bool on_unknown = state->has_unknown && !state->unknown_jumps && coin();
    return draw_numbers(replaced(form, '?', on_unknown ? unknown_of(state) : value_of(state)));
}

// The trigger, and the keys that go with it.
static const char *event_keys(const Draft *draft, const char *trigger) {
    Text text = {0};
    ADD(text, "%s;", trigger);
    if (has(draft, WITH_DELAY)) {
        ADD(text, " delay = %s;",
            ONE_OF("0.3", "{0.01:1}", "`0.2 + bias^2`", "0.4; values = `trigger`"));
        if (strstr(trigger, "when") && random_below(4) == 0)
            ADD(text, " persistent = false;");
    }
    if (has(draft, WITH_COUNT))
        ADD(text, " count = %zu;", 1 + random_below(3));
    return draw_numbers(text_of(text));
}

static void add_event(Draft *draft, const char *group) {
    ADD(draft->events, "%s  { %s }", draft->events.items ? ",\n" : "", group);
}

// With priorities, two events share the trigger, and the later in the file goes first. Both go
// before all that are added later, if those have a `priority` that is lower by 2.
static void add_setting_event(Draft *draft, const char *name, const char *trigger,
                              const State *target, int priority) {
    const char *shared = event_keys(draft, trigger);
    const char *first =
        FORMAT("name = `%s`; %s set = `%s`;", name, shared, random_assignment(target));
    if (!has(draft, WITH_PRIORITY)) {
        add_event(draft, first);
        return;
    }
    const char *second =
        FORMAT("name = `after_%s`; %s set = `%s`;", name, shared, random_assignment(target));
    add_event(draft, FORMAT("$%s priority = `%d - cos(bias)`;$%s$", one_version(second, false),
                            priority, one_version(first, true)));
    add_event(draft, FORMAT("$%s priority = %d;$%s$", one_version(first, false), priority,
                            one_version(second, true)));
}

static const char *random_schedule(const Draft *draft) {
    const char *first = time_text(draft, tenths_between(0, 2));
    const char *last = time_text(draft, tenths_between(3, SPAN));
    switch (random_below(3)) {
    case 0: return FORMAT("at = [%s, %s]", first, last);
    case 1: return FORMAT("every = %.1f", tenths_between(0.5, 1.3));
    default:
        return FORMAT("at = %s; every = %.1f; until = %s", first, tenths_between(0.3, 1), last);
    }
}

static void add_stop(Draft *draft) {
    const double elapsed = tenths_between(2.5, SPAN - 0.5);
    const char *trigger = FORMAT("at = %s", time_text(draft, elapsed));
    if (random_below(3) > 0) {
        const char *form = ONE_OF("when = `elapsed + ? > ~ + 0.01`",
                                  "when = `elapsed > ~ - 0.99 and ? > {0.05:0.2}`");
        trigger =
            replaced(replaced(form, '?', value_of(any_state(draft))), '~', FORMAT("%.1f", elapsed));
    }
    add_event(draft, FORMAT("name = `end`; %s stop = true;", event_keys(draft, trigger)));
}

static void add_events(Draft *draft) {
    const Features on_state = only(WITH_STATE_EVENT) | only(WITH_DELAY) | only(WITH_PRIORITY) |
                              only(WITH_COUNT) | only(WITH_EVENT_ROWS);
    if (has(draft, WITH_TIMED_EVENT)) {
        const char *schedule = random_schedule(draft);
        add_setting_event(draft, "dose", schedule, any_state(draft), 4);
    }
    // A stiff state answers a jump at once. That could set the event off again, hundreds of times.
    if (draft->features & on_state) {
        const State *watched = any_state(draft);
        const char *condition = FORMAT("when = `%s`", random_condition(watched));
        add_setting_event(draft, "cross", condition, watched->is_stiff ? NULL : slow_state(draft),
                          2);
    }
    if (has(draft, WITH_STOP))
        add_stop(draft);
}

// Output

static void add_summaries(Draft *draft, double from) {
    const State *state = any_state(draft);
    const bool of_unknown = state->has_unknown && !state->unknown_jumps;
    const char *name = of_unknown ? unknown_of(state) : value_of(state);
    const char *helper = ONE_OF("?^2", "abs(? - 0.1)", "? > 0.1", "?*cos(3*clock)");
    ADD(draft->equations, "  shown = %s\n$$  area' = %g*if(elapsed > %.1f, shown, 0)\n$",
        replaced(helper, '?', name), draft->direction, from);
    // An event at a level gives the state many equal peaks, and rounding would choose among them.
    ADD(draft->equations, "  tilted = %s + elapsed/100\n", name);
    ADD(draft->columns, ", `max.%s`, `min.%s`, `mean.%s`, `argmax.tilted`, `$integral.shown$area$`",
        name, name, name);
}

static void add_output(Draft *draft) {
    const double from = has(draft, WITH_OUTPUT_FROM) ? tenths_between(0.1, 1.4) : 0;
    if (has(draft, WITH_SUMMARIES))
        add_summaries(draft, from);
    ADD(draft->settings, "output = { columns = [`t`%s%s];", draft->columns.items,
        has(draft, WITH_EVENT_ROWS) ? ", `solver.event`" : "");
    if (has(draft, WITH_OUTPUT_FROM))
        ADD(draft->settings, " from = %s;", time_text(draft, from));
    if (has(draft, WITH_OUTPUT_EVERY))
        ADD(draft->settings, " every = %s;", ONE_OF("0.02", "0.05", "0.1", "0.3"));
    if (has(draft, WITH_EVENT_ROWS))
        ADD(draft->settings, " rows = `events`;");
    if (has(draft, WITH_OUTPUT_TIMES)) {
        ADD(draft->settings, " times = [");
        for (int i = 0; i < SPAN; i++)
            ADD(draft->settings, "%s, ", time_text(draft, i + tenths_between(0, 0.9)));
        ADD(draft->settings, "%s];", time_text(draft, SPAN));
    }
    ADD(draft->settings, " };\n");
}

static void add_nonnegative(Draft *draft) {
    const State *state = any_state(draft);
    ADD(draft->settings, "nonnegative = [`%s`];\n", value_of(state));
}

static const char *config_text(const Draft *draft) {
    Text text = {0};
    ADD(text, "equations = `\n  clock = $t$%st$\n  elapsed = %g*(clock - %.1f)\n%s`;\n",
        draft->direction < 0 ? "-" : "", draft->direction, draft->t_start, draft->equations.items);
    ADD(text, "parameters = { gain = 1; bias = 0; };\n");
    ADD(text, "initial = { %s* = 0; };\n", draft->initial.items);
    ADD(text, "t_start = %s; t_end = %s;\n", time_text(draft, 0), time_text(draft, SPAN));
    if (draft->tables.items)
        ADD(text, "tables = {\n%s};\n", draft->tables.items);
    if (draft->events.items)
        ADD(text, "events = (\n%s\n);\n", draft->events.items);
    return draw_numbers(FORMAT("%s%s", text.items, draft->settings.items));
}

RandomModel random_model(Features features) {
    Draft draft = {features, .direction = features & only(WITH_BACKWARD_TIME) ? -1 : 1};
    // Far from 0, several instants can share one value of t.
    const double latest_start = coin() ? 8 : 1000;
    draft.t_start = random_below(3) == 0 ? 0 : tenths_between(-latest_start, latest_start);
    choose_states(&draft);
    add_tables(&draft);
    add_switches(&draft);
    if (has(&draft, WITH_SLIDING))
        add_sliding(&draft);
    for (size_t i = 0; i < draft.state_count; i++)
        write_equation(&draft, &draft.states[i]);
    add_events(&draft);
    if (has(&draft, WITH_NONNEGATIVE))
        add_nonnegative(&draft);
    add_output(&draft);
    const char *text = config_text(&draft);
    const char *columns = replaced(replaced(text_of(draft.columns), '`', ""), ' ', "");
    return (RandomModel){features, one_version(text, false), one_version(text, true),
                         FORMAT("t%s", one_version(columns, false))};
}
