// A config with its equations and every formula in it parsed, and all names checked.
#ifndef PROBLEM_PROBLEM_H
#define PROBLEM_PROBLEM_H

#include "config/config.h"
#include "problem/events.h"
#include "problem/series.h"

typedef struct {
    Arena *arena;
    const Config *config;
    Equations *equations;
    size_t *parameter_members; // by parameter: its place in the config's group
    EventList events;
} Problem;

Problem *problem_read(const Config *config);
// Call once all values are prepared. Reports parameters that nothing uses.
void problem_check_parameters(const Problem *problem);

// Checks that a value has the form its key wants, and parses its formulas. A choice gets its index
// as its number. problem_read does this for the config's own values.
void problem_prepare(Problem *problem, KeyId id, const char *member, Value *value);

// Whether a prepared value is one of its key's choices, and not a number.
static inline bool value_is_choice(const Value *value) {
    return value->kind == VALUE_TEXT && !value->formula.expr;
}

// A parameter, and the formulas of all, as `config` has them: the problem's own, or a copy of it.
static inline const Member *problem_parameter(const Problem *problem, const Config *config,
                                              size_t index) {
    return &config->groups[KEY_PARAMETERS].members.items[problem->parameter_members[index]];
}
void problem_formulas(const Problem *problem, const Config *config, const Formula **formulas);

#endif
