// Evaluates a number, a list, "linspace(a, b, n)" or "geomspace(a, b, n)".
#ifndef PROBLEM_SERIES_H
#define PROBLEM_SERIES_H

#include "base/grid.h"
#include "config/value.h"
#include "model/expand.h"

// The table that a prepared value names as its times, or NULL.
static inline const Table *value_as_table(const Expander *constants, const Value *value) {
    const Expr *expr = value->formula.expr;
    return expr && expr->kind == EXPR_NAME && expr->symbol->kind == SYMBOL_TABLE
               ? constants->layout->tables[expr->symbol->index]
               : NULL;
}

// `count` is at least 1.
static inline Series series_listed(const double *numbers, size_t count) {
    return (Series){SERIES_LISTED, count, numbers[0], numbers[count - 1], numbers};
}

bool value_is_series(const Value *value);
void series_prepare(Equations *equations, Value *value);
Series series_evaluate(Expander *constants, const Value *value);
// The same for anything that prepare_times accepts. A list is kept in `storage`.
Series series_of(Expander *constants, const Value *value, Numbers *storage);

static inline double value_evaluate(Expander *constants, const Value *value) {
    return value->formula.expr ? expand(constants, value->formula.expr, NULL).number
                               : value->formula.number;
}
// Refuses a NaN or an infinity. `constants` may be NULL for a plain number.
double value_evaluate_finite(Arena *arena, Expander *constants, const Value *value);

#endif
