// What the one-step methods share at run time: running their programs.
#ifndef SOLVER_SCHEMES_ONE_STEP_H
#define SOLVER_SCHEMES_ONE_STEP_H

#include "solver/schemes/scheme.h"
#include "solver/schemes/stages.h"

typedef struct {
    Workspace *workspace;
    const StepRegisters *at;
    double *r;  // the registers
    bool *held; // by state: at zero, with its equation pushing it down, at the last evaluation
    bool *was_pushed;     // by state: down, while at zero, at some stage of the last checked run
    bool has_interpolant; // for the last step
    Predictive control;
} OneStep;

void one_step_create(Arena *arena, OneStep *o, Workspace *w, const StepRegisters *at);
void one_step_start(OneStep *o);

static inline void one_step_restart(OneStep *o) {
    o->control = PREDICTIVE_START;
}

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
static inline bool one_step_run(OneStep *o, const Attempt *attempt) {
    LaneLink *lane = &o->workspace->lane;
    lane->awaited = NULL;
    if (lane->is_served) {
        lane->is_served = false;
        return true;
    }
    lane->values = NULL;
    if (lane->is_on) {
        lane->awaited = attempt;
        lane->control = &o->control;
        return false;
    }
    program_run(attempt->program, o->workspace->system->registers);
    return true;
}

// Makes `count` vectors of the last attempt ready for its interpolant.
void one_step_fetch(const OneStep *o, const Ref *stages, size_t count);

// After a program has run unchecked: whether a state that must not be negative clearly was.
bool one_step_went_negative(const OneStep *o);

// Whether the attempt went well unchecked. Its work is then counted.
static inline bool one_step_stands(OneStep *o, const Attempt *attempt) {
    if (!(o->r[attempt->risk] <= 1) || one_step_went_negative(o))
        return false;
    keep_nonnegative(o->workspace->settings, o->workspace->system->y, o->workspace->system->size);
    o->workspace->is_unheld = true;
    attempt_count(attempt, 1, &o->workspace->work);
    return true;
}

// Runs a program with each call checked, and with states held at zero where they must be. `perform`
// carries out the callees other than f. False with the trouble recorded.
bool one_step_run_checked(OneStep *o, const Program *program,
                          bool (*perform)(void *self, Callee callee), void *self);
// Stops f from pushing a state below zero, and notes where it would.
void one_step_hold(OneStep *o);
// After a checked attempt: the square of how far, in tolerances, a falling state ran on past zero.
double one_step_overshoot(const OneStep *o);

// A call of memcpy would cost a small system more than the copy.
HOT_INLINE void copy_vector(size_t n, double *restrict to, const double *restrict from) {
    WITH_SIZE(n, for (size_t i = 0; i < N; i++) to[i] = from[i]);
}

#endif
