#include "problem/series.h"

#include "io/number.h"
#include "language/names.h"
#include "language/parser.h"

#include <strings.h>

// Below 2^53, so that a double counts the values exactly.
#define MAX_SERIES 1e15

static bool starts_call(const char *text, const char *name) {
    text += strspn(text, " \t\n");
    const size_t length = strlen(name);
    return strncasecmp(text, name, length) == 0 && text[length + strspn(text + length, " ")] == '(';
}

bool value_is_series(const Value *value) {
    return value->kind == VALUE_TEXT && (starts_call(value->text->text, "linspace") ||
                                         starts_call(value->text->text, "geomspace"));
}

void series_prepare(Equations *equations, Value *value) {
    Expr *call = parse_formula(&equations->syntax, value->text);
    if (call->kind != EXPR_CALL || call->operand_count != 3)
        refuse(equations->syntax.arena, call->place,
               "a series stands alone, with three arguments\nwrite linspace(first, last, count) or "
               "geomspace(first, last, count)");
    for (Expr *argument = call->operands; argument; argument = argument->next)
        equations_check(equations, argument, NULL);
    value->formula.expr = call;
}

Series series_evaluate(Expander *constants, const Value *value) {
    const Expr *call = value->formula.expr, *third = call->operands->next->next;
    const double first = expand(constants, call->operands, NULL).number,
                 last = expand(constants, call->operands->next, NULL).number;
    const double count = expand(constants, third, NULL).number;
    const bool geometric = starts_call(value->text->text, "geomspace");
    if (!(count >= 1 && count <= MAX_SERIES && count == floor(count)))
        refuse(constants->arena, third->place,
               "the count must be a whole number from 1 to the limit of %g, not %s\nthe third "
               "argument is how many values there are, not their spacing",
               MAX_SERIES, NUMBER_TEXT(count));
    if (!isfinite(first) || !isfinite(last))
        refuse(constants->arena, call->place, "the ends of a series must be finite");
    if (geometric && sign_of(first) * sign_of(last) <= 0)
        refuse(constants->arena, call->place,
               "the ends of geomspace must have one sign, and neither can be zero");
    return (Series){geometric ? SERIES_GEOMETRIC : SERIES_LINEAR, (size_t)count, first, last, NULL};
}

double value_evaluate_finite(Arena *arena, Expander *constants, const Value *value) {
    const double number = value_evaluate(constants, value);
    if (!isfinite(number))
        refuse(arena, value->place, "this must be a finite number, not %s", NUMBER_TEXT(number));
    return number;
}

Series series_of(Expander *constants, const Value *value, Numbers *storage) {
    if (value_is_series(value))
        return series_evaluate(constants, value);
    const Table *table = value_as_table(constants, value);
    if (table)
        return series_listed(table->knots, table->pieces + 1);
    storage->count = 0;
    for (size_t i = 0; i < value_count(value); i++)
        PUSH(constants->arena, *storage,
             value_evaluate_finite(constants->arena, constants, value_item(value, i)));
    return series_listed(storage->items, storage->count);
}
