#include "io/csv_writer.h"
#include "study/sweep/sweep.h"

void station_create(Arena *arena, Station *station, const Sweep *sweep) {
    *station = (Station){
        .arena = arena, .sweep = sweep, .usual = runner_create(arena, sweep->compiled, ROWS_LAST)};
    cursor_create(arena, &station->cursor, &sweep->axes, sweep->problem->config);
}

static void require_same_columns(const Station *station, const Compiled *other) {
    const Compiled *usual = station->sweep->compiled;
    bool same = usual->columns.count == other->columns.count;
    for (size_t i = 0; same && i < usual->columns.count; i++)
        same = strcmp(usual->columns.items[i].name, other->columns.items[i].name) == 0;
    if (!same)
        refuse(station->arena, NOWHERE,
               "an axis changes the size of an array, and so the columns\nchoose columns that "
               "every run has, such as a sum: -s output.columns=t,total");
}

// A parameter in an index or a range gives the model another shape, which is compiled anew.
static Runner *runner_for_shape(Station *station) {
    const Config *config = station->cursor.config;
    if (setup_parameters(&station->usual->setup, config))
        return station->usual;
    if (station->other && setup_parameters(&station->other->setup, config))
        return station->other;
    arena_destroy(station->other_arena);
    station->other_arena = NULL;
    station->other = NULL;
    Arena *arena = station->other_arena = arena_child(station->arena);
    const Compiled *compiled =
        compile(arena, station->sweep->problem, config, station->sweep->options);
    require_same_columns(station, compiled);
    station->other = runner_create(arena, compiled, ROWS_LAST);
    setup_parameters(&station->other->setup, config);
    return station->other;
}

void station_turn(Station *station, uint64_t run) {
    cursor_seek(&station->cursor, run);
    station->current = runner_for_shape(station);
    setup_resolve(&station->current->setup);
}

// An array, or a formula in an array's indices, has no one number and is shown as it was written.
static void write_as_given(const Value *value, Stream *out) {
    if (value->kind == VALUE_NUMBER) {
        stream_text(out, NUMBER_TEXT(value->formula.number));
    } else if (value->kind == VALUE_TEXT) {
        for (const char *c = value->text->text; *c; c++)
            stream_text(out, *c == '"' ? "\"\"" : (unsigned char)*c < ' ' ? " " : (char[]){*c, 0});
    } else {
        for (size_t i = 0; i < value->count; i++) {
            stream_text(out, i ? "," : "[");
            write_as_given(&value->items[i], out);
        }
        stream_text(out, "]");
    }
}

static bool is_of_array(const Station *station, const Axis *axis) {
    const Symbol *symbol =
        axis->member && axis->key != KEY_PARAMETERS
            ? equations_reference(station->sweep->problem->equations, axis->member).symbol
            : NULL;
    return symbol && symbol->rank;
}

static void write_axis(Station *station, const Axis *axis, const Value *value, bool valid,
                       Stream *out) {
    const Expr *expr = value->formula.expr;
    const bool is_plain =
        value->kind == VALUE_NUMBER ||
        (expr && (expr->kind == EXPR_NUMBER ||
                  (expr->kind == EXPR_NEGATE && expr->operands->kind == EXPR_NUMBER)));
    if (is_plain) {
        csv_number(out, !expr            ? value->formula.number
                        : expr->operands ? -expr->operands->number
                                         : expr->number);
    } else if (value_is_choice(value)) {
        csv_text(out, keys[axis->key].choices[(int)value->formula.number]);
    } else if (value->kind == VALUE_LIST) {
        stream_text(out, "\"");
        write_as_given(value, out);
        stream_text(out, "\",");
    } else if (valid && !is_of_array(station, axis)) {
        csv_number(out, value_evaluate(&station->current->setup.constants, value));
    } else {
        csv_text(out, value->text->text);
    }
}

void station_write_axes(Station *station, uint64_t run, bool valid, Stream *out) {
    csv_number(out, (double)(run + 1));
    for (size_t i = 0; i < station->sweep->axes.axes.count; i++)
        write_axis(station, &station->sweep->axes.axes.items[i], station->cursor.settings[i]->value,
                   valid, out);
}
