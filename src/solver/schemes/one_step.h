// What dop853 and rodas5p share at run time: running their programs, and their step control.
#ifndef SOLVER_SCHEMES_ONE_STEP_H
#define SOLVER_SCHEMES_ONE_STEP_H

#include "solver/schemes/scheme.h"
#include "solver/schemes/stages.h"

typedef struct {
    Workspace *workspace;
    const StepRegisters *at;
    const Attempt *attempt;
    double *r;  // the registers
    bool *held; // by state: at zero, with its equation pushing it down, at the last evaluation
    bool *was_pushed;     // by state: down, while at zero, at some stage of the last checked run
    bool has_interpolant; // for the last step
    Predictive control;
} OneStep;

void one_step_create(Arena *arena, OneStep *o, Workspace *w, const StepRegisters *at,
                     const Attempt *attempt);

// Operations for a Scheme whose `self` begins with a OneStep.
void one_step_start(void *self);
void one_step_restart(void *self, const double *f);
void one_step_report(const void *self, StepReport *report);
double one_step_ratio_after_accepting(void *self, double k);
double one_step_ratio_after_rejecting(void *self);

static inline double *one_step_vector(const OneStep *o, Ref vector) {
    return o->r + vector.at;
}

static inline void one_step_plan(OneStep *o, double t, const Step *step) {
    o->r[o->at->t.at] = t;
    o->r[o->at->t_end.at] = step->t;
    o->r[o->at->h.at] = o->workspace->direction * step->k;
    o->has_interpolant = false;
}

// Runs the attempt unchecked, or takes the results that a lane has brought. False if it is left to
// a lane.
static inline bool one_step_run(OneStep *o) {
    LaneLink *lane = &o->workspace->lane;
    lane->awaited = NULL;
    if (lane->is_served) {
        lane->is_served = false;
        return true;
    }
    lane->values = NULL;
    if (lane->is_on) {
        lane->awaited = o->attempt;
        lane->control = &o->control;
        return false;
    }
    program_run(o->attempt->program, o->workspace->system->registers);
    return true;
}

// Makes `count` vectors of the last attempt ready for its interpolant.
void one_step_fetch(const OneStep *o, const Ref *stages, size_t count);

// After a program has run unchecked: whether a state that must not be negative clearly was.
bool one_step_went_negative(const OneStep *o);

// Whether the attempt went well unchecked. Its work is then counted.
static inline bool one_step_stands(OneStep *o) {
    Workspace *w = o->workspace;
    if (!(o->r[o->attempt->risk] <= 1) || (w->settings->nonnegative && one_step_went_negative(o)))
        return false;
    keep_nonnegative(w->settings, w->system->y, w->system->size);
    w->is_unheld = true;
    attempt_count(o->attempt, 1, &w->work);
    return true;
}

// Runs a program with each call checked, and with states held at zero where they must be. `perform`
// carries out the callees other than f, if there are any. False with the trouble recorded.
bool one_step_run_checked(OneStep *o, const Program *program,
                          bool (*perform)(void *self, Callee callee));
// Stops f from pushing a state below zero, and notes where it would.
void one_step_hold(OneStep *o);
// The error of a checked attempt: its estimate, or how far a falling state ran on past zero.
double one_step_checked_error(const OneStep *o);

// A call of memcpy would cost a small system more than the copy.
HOT_INLINE void copy_vector(size_t n, double *restrict to, const double *restrict from) {
    WITH_SIZE(n, for (size_t i = 0; i < N; i++) to[i] = from[i]);
}

#endif
