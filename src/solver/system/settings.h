// How one run is to be integrated. The solver trusts these to be valid.
#ifndef SOLVER_SYSTEM_SETTINGS_H
#define SOLVER_SYSTEM_SETTINGS_H

#include "solver/system/method.h"
#include "solver/system/system.h"

typedef struct {
    const double *at; // in the order of integration; none for an event with a condition
    size_t at_count;
    double every;        // 0 if the times do not repeat
    double until, count; // infinite if there is no end; `until` in the direction of integration
    size_t value_count;  // that it assigns
    bool changes, stops, has_condition, has_delay, has_priority;
    bool reads_at_trigger, persistent, at_start, repeats;
} EventSettings;

typedef enum { NU_SECOND_ORDER, NU_A_STABLE, NU_GIVEN } NuRule;

// See schemes/filter.h.
typedef struct {
    NuRule rule;
    double nu; // if given
    int passes;
} Filter;

typedef struct {
    const Method *method;
    const Control *control;
    double t_start, t_end;
    double step; // 0 lets a control that varies it choose the first
    double tol;  // for halving and doubling
    double rtol;
    const double *atol;         // by state; the most that it may be, where it is automatic
    const bool *automatic_atol; // by state, or NULL
    bool strict;                // with the guards that are too dear for an ordinary run
    double min_step, max_step, max_steps;
    Filter filter;
    bool linearly_implicit;
    const struct LinearPlan *linear; // NULL for an explicit method
    const struct SolverCode *code;
    const bool *nonnegative; // by state, or NULL
    const EventSettings *events;
} Settings;

static inline double direction_of(const Settings *settings) {
    return settings->t_end < settings->t_start ? -1 : 1;
}

static inline double settings_span(const Settings *settings) {
    return fabs(settings->t_end - settings->t_start);
}

#endif
