// How one run is to be integrated. The solver trusts these to be valid.
#ifndef SOLVER_SETTINGS_H
#define SOLVER_SETTINGS_H

#include "solver/linear/plan.h"
#include "solver/method.h"
#include "solver/schemes/filter.h"
#include "solver/system.h"

typedef struct {
    const double *at; // in the order of integration; none for an event with a condition
    size_t at_count;
    double every;        // 0 if the times do not repeat
    double until, count; // infinite if there is no end; `until` in the direction of integration
    size_t value_count;  // that it assigns
    bool changes, stops, has_condition, has_delay, has_priority;
    bool reads_at_trigger, persistent, at_start, repeats;
} EventSettings;

typedef struct {
    const Method *method;
    Control control;
    double t_start, t_end;
    double step; // 0 lets an adaptive control choose the first
    double tol;  // for halving and doubling
    double rtol;
    const double *atol;         // by state; the most that it may be, where it is automatic
    const bool *automatic_atol; // by state, or NULL
    bool strict;                // with the guards that are too dear for an ordinary run
    double min_step, max_step, max_steps;
    Filter filter;
    bool linearly_implicit;
    const LinearPlan *linear; // NULL for an explicit method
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

// From 0 to 1, and far from those of its neighbours. It repeats after 64.
static inline double uneven_share(size_t i) {
    return (double)(i * 37 % 64) / 64;
}

// Moves each state by about its tolerance, unevenly so that differences move too.
static inline void shake(const Settings *settings, double *to, const double *y, size_t n) {
    for (size_t i = 0; i < n; i++)
        to[i] = y[i] + (0.5 + uneven_share(i)) * (settings->atol[i] + settings->rtol * fabs(y[i]));
}

static inline void keep_nonnegative(const Settings *settings, double *y, size_t n) {
    if (settings->nonnegative)
        for (size_t i = 0; i < n; i++)
            if (settings->nonnegative[i] && y[i] < 0)
                y[i] = 0;
}

#endif
