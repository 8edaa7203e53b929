// What dop853 and rodas5p share at run time: running their programs, and their step control.
//
// A program checks nothing and calls the system's own f. So where that is not enough, after a NaN
// or a bad pivot or while the solution slides, it is interpreted, and each of its calls is made
// from here.
#ifndef SOLVER_SCHEMES_ONE_STEP_H
#define SOLVER_SCHEMES_ONE_STEP_H

#include "base/norm.h"
#include "solver/schemes/predictive.h"
#include "solver/schemes/restrict.h"
#include "solver/schemes/scheme.h"
#include "solver/schemes/stages.h"

typedef struct {
    Workspace *workspace;
    const StepRegisters *at;
    const Attempt *attempt;
    // Carries out the calls other than that of f. False with the rejection recorded.
    bool (*perform)(void *self, Callee callee);
    double *r; // the registers
    double *candidate;
    Predictive control;
} OneStep;

OneStep one_step_create(Arena *arena, Workspace *w, const StepRegisters *at,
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

// False with the rejection recorded.
bool one_step_run_checked(OneStep *o, const Program *program);

// Runs the attempt as it is written, or takes the results that a lane has brought.
static inline Outcome one_step_run_unchecked(OneStep *o) {
    Workspace *w = o->workspace;
    w->lane.awaited = NULL;
    if (w->lane.is_served) {
        w->lane.is_served = false;
    } else if (w->lane.is_on) {
        w->lane.values = NULL;
        w->lane.awaited = o->attempt;
        w->lane.control = &o->control;
        return WAITING;
    } else {
        w->lane.values = NULL;
        program_run(o->attempt->program, w->system->registers);
    }
    if (!(o->r[o->attempt->breakdown] <= 1))
        return FAILED;
    attempt_count(o->attempt, 1, &w->work);
    return DONE;
}

static inline Outcome one_step_attempt(OneStep *o, double t, const PlannedStep *step,
                                       bool is_written_whole) {
    Workspace *w = o->workspace;
    o->r[o->at->t.at] = t;
    o->r[o->at->t_end.at] = step->t;
    o->r[o->at->h.at] = w->direction * step->k;
    const Outcome outcome =
        is_written_whole && !field_slides(&w->field) ? one_step_run_unchecked(o) : FAILED;
    if (outcome == WAITING)
        return WAITING;
    if (outcome == FAILED &&
        !(one_step_run_checked(o, o->attempt->program) && workspace_check_finite(w, w->system->y)))
        return FAILED;
    copy_vector(w->system->size, o->candidate, w->system->y);
    w->candidate.error = o->r[o->at->error.at];
    return restrict_candidate(w, step->t, false);
}

// If the last attempt was made in a lane, brings its start and these stages into the run's own
// registers.
void one_step_fetch(const OneStep *o, const Ref *stages, size_t count);
// Makes the polynomial  y + s (F_0 + f_1 (F_1 + f_2 (F_2 + ...))),  where s runs from 0 to 1, and
// f_j is 1 - s if `reversed` has bit j, and otherwise s.
void one_step_set_polynomial(const OneStep *o, const Ref *F, int count, unsigned reversed,
                             FinishedStep *step);

#endif
