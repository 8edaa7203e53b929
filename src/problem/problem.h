// A config with its equations and every formula in it parsed, and all names checked.
#ifndef PROBLEM_PROBLEM_H
#define PROBLEM_PROBLEM_H

#include "base/grid.h"
#include "config/config.h"
#include "model/model.h"

typedef struct {
    const char *name;
    Place place;
    const Value *at, *every; // or NULL
    bool stops;
} Event;

typedef struct {
    Arena *arena;
    const Config *config;
    Equations *equations;
    size_t *parameter_members; // by parameter: its place in the config's group
    Event *events;
    EventRule *rules;
    size_t event_count;
} Problem;

Problem *problem_read(const Config *config);
// Call once all values are prepared. Reports parameters that nothing uses.
void problem_check_parameters(const Problem *problem);

// Checks that a value has the form its key wants, and parses its formulas. A choice gets its index
// as its number. problem_read does this for the config's own values.
void problem_prepare(Problem *problem, KeyId id, const char *member, Value *value);
// `array` lends the names of its indices, and may be NULL.
void problem_prepare_number(Problem *problem, const char *label, Value *value, const Symbol *array);
// A number, a list of them, or a series.
void problem_prepare_times(Problem *problem, const char *label, Value *value);
void problem_read_events(Problem *problem, const Value *list);

// Whether a prepared value is one of its key's choices, and not a number.
static inline bool value_is_choice(const Value *value) {
    return value->kind == VALUE_TEXT && !value->formula.expr;
}

// Series, in series.c: "linspace(a, b, n)" and "geomspace(a, b, n)".

bool value_is_series(const Value *value);
void series_prepare(Equations *equations, Value *value);
Series series_evaluate(Expander *constants, const Value *value);
// The same for anything that problem_prepare_times accepts. A list is kept in `storage`.
Series series_of(Expander *constants, const Value *value, Numbers *storage);

static inline double value_evaluate(Expander *constants, const Value *value) {
    return value->formula.expr ? expand(constants, value->formula.expr, NULL).number
                               : value->formula.number;
}

// The parameters' formulas as `config`, a copy of the problem's own, has them.
void problem_formulas(const Problem *problem, const Config *config, const Formula **formulas);

#endif
