// Ties the names in a config to the model's states.
#ifndef PROBLEM_STATES_H
#define PROBLEM_STATES_H

#include "config/config.h"
#include "model/model.h"

// The states that a name means. Refuses any other name, as wrong for `key`.
ElementList states_named(const Model *model, const char *name, Place place, const char *key);

// Which member of a group serves a state.
typedef struct {
    uint32_t member;   // NO_ELEMENT if none does
    uint32_t position; // among the states that the member names
    // For the initial value of a helper c = n/V, which stands for that of the state n: V. Or NULL.
    const Expr *divisor;
} Provider;

typedef struct {
    Provider *by_state;
    size_t *served; // by member: how many states it names
} Providers;

// For initial, exact or atol.
void find_providers(Providers *providers, const Model *model, const Config *config, KeyId key);

#endif
