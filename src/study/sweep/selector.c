#include "study/sweep/selector.h"

#include "io/csv_writer.h"
#include "problem/resolve.h"
#include "problem/tables.h"

void selector_create(Arena *arena, RunSelector *selector, const Sweep *sweep) {
    *selector = (RunSelector){
        .arena = arena, .sweep = sweep, .usual = runner_create(arena, sweep->compiled, ROWS_LAST)};
    cursor_create(arena, &selector->cursor, &sweep->axes, sweep->problem->config);
}

static void require_same_columns(const RunSelector *selector, const Compiled *other) {
    const Compiled *usual = selector->sweep->compiled;
    bool same = usual->columns.count == other->columns.count;
    for (size_t i = 0; same && i < usual->columns.count; i++)
        same = strcmp(usual->columns.items[i].name, other->columns.items[i].name) == 0;
    if (!same)
        refuse(selector->arena, NOWHERE,
               "an axis changes the size of an array, and so the columns\nchoose columns that "
               "every run has, such as a sum: -s output.columns=t,total");
}

// If an axis changes a parameter that is in an index or a range, the model must be compiled again.
static Runner *runner_for_shape(RunSelector *selector) {
    const Config *config = selector->cursor.config;
    if (setup_parameters(&selector->usual->setup, config))
        return selector->usual;
    if (selector->other && setup_parameters(&selector->other->setup, config))
        return selector->other;
    arena_destroy(selector->other_arena);
    selector->other_arena = NULL;
    selector->other = NULL;
    Arena *arena = selector->other_arena = arena_child(selector->arena);
    const Compiled *compiled =
        compile(arena, selector->sweep->problem, config, selector->sweep->options);
    require_same_columns(selector, compiled);
    selector->other = runner_create(arena, compiled, ROWS_LAST);
    setup_parameters(&selector->other->setup, config);
    return selector->other;
}

void selector_select(RunSelector *selector, uint64_t run) {
    cursor_seek(&selector->cursor, run);
    selector->current = runner_for_shape(selector);
    setup_resolve(&selector->current->setup);
}

bool selector_select_usual(RunSelector *selector, uint64_t run) {
    cursor_seek(&selector->cursor, run);
    selector->current = selector->usual;
    if (!setup_parameters(&selector->usual->setup, selector->cursor.config))
        return false;
    setup_resolve(&selector->usual->setup);
    return true;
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

static bool is_of_array(const RunSelector *selector, const Axis *axis) {
    const Symbol *symbol =
        axis->member && axis->key != KEY_PARAMETERS
            ? equations_reference(selector->sweep->problem->equations, axis->member).symbol
            : NULL;
    return symbol && symbol->rank;
}

static void write_axis(RunSelector *selector, const Axis *axis, const Value *value, bool valid,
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
    } else if (axis->key == KEY_TABLES) {
        char room[32];
        csv_text(out, tables_label(value, room, sizeof room));
    } else if (value_is_choice(value)) {
        csv_text(out, keys[axis->key].choices[(int)value->formula.number]);
    } else if (value->kind == VALUE_LIST) {
        stream_text(out, "\"");
        write_as_given(value, out);
        stream_text(out, "\",");
    } else if (valid && !is_of_array(selector, axis)) {
        csv_number(out, value_evaluate(&selector->current->setup.constants, value));
    } else {
        csv_text(out, value->text->text);
    }
}

void selector_write_axes(RunSelector *selector, uint64_t run, bool valid, Stream *out) {
    csv_number(out, (double)(run + 1));
    for (size_t i = 0; i < selector->sweep->axes.axes.count; i++)
        write_axis(selector, &selector->sweep->axes.axes.items[i],
                   selector->cursor.settings[i]->value, valid, out);
}
