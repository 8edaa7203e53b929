#include "problem/formulas.h"

#include "language/names.h"
#include "language/parser.h"
#include "problem/series.h"

noreturn void refuse_kind(Arena *arena, const char *label, const Value *value, const char *wanted) {
    const char *const kinds[] = {"a number", "a string", "true or false", "a list", "a group"};
    const bool is_axis = value->bare || value_is_series(value);
    const char *comma = value->bare ? "; for one number, use a decimal point and not a comma" : "";
    refuse(arena, value->place, "%s must be %s, not %s\n%s", label, wanted,
           is_axis ? "several values" : kinds[value->kind],
           is_axis ? arena_format(arena, "'befint sweep' makes a run for each%s", comma) : "");
}

void prepare_number(Equations *equations, const char *label, Value *value, const Symbol *array) {
    if (value->kind == VALUE_TEXT && !value_is_series(value))
        value->formula.expr = equations_expression(equations, value->text, array);
    else if (value->kind != VALUE_NUMBER)
        refuse_kind(equations->syntax.arena, label, value, "one number");
}

const Expr *value_expression(Equations *equations, const Value *value) {
    if (value->formula.expr)
        return value->formula.expr;
    Expr *constant = syntax_node(&equations->syntax, EXPR_NUMBER, value->place);
    constant->number = value->formula.number;
    return constant;
}

void prepare_times(Equations *equations, const char *label, Value *value) {
    if (value_is_series(value)) {
        series_prepare(equations, value);
        return;
    }
    Symbol *named = value->kind == VALUE_TEXT
                        ? syntax_find(&equations->syntax, value->text->text, value->text->length)
                        : NULL;
    if (named && named->kind == SYMBOL_TABLE) {
        named->used = true;
        value->formula.expr = parse_formula(&equations->syntax, value->text);
        return;
    }
    if (value_count(value) == 0)
        refuse(equations->syntax.arena, value->place, "%s lists no times", label);
    for (size_t i = 0; i < value_count(value); i++)
        prepare_number(equations, label, value_item(value, i), NULL);
}
