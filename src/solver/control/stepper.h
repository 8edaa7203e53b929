// A scheme under a control: it takes steps, and gives the last one as a value.
//
// The control alone sets the step size. Others can only give it a limit, in time or in length.
#ifndef SOLVER_CONTROL_STEPPER_H
#define SOLVER_CONTROL_STEPPER_H

#include "solver/control/clock.h"
#include "solver/guards/guards.h"

typedef struct {
    const Scheme *scheme;
    void *state;
} SchemeInstance;

typedef struct Stepper {
    Arena *arena;
    Workspace workspace;
    const Control *control;
    const Scheme *scheme;
    void *scheme_state;
    LIST(SchemeInstance) instances; // of the schemes that earlier runs have used
    Guards guards;                  // for a control that has tolerances
    Clock clock;
    PlannedStep step;      // the last one taken
    FinishedStep finished; // the same with its polynomial, if `has_polynomial`
    bool has_polynomial;
    double step_size; // of the next, in the clock's units, where it varies; 0 before the first
    double *scratch;  // two vectors, for the controls
} Stepper;

// The stepper must not move in memory afterwards.
void stepper_create(Arena *arena, Stepper *stepper, System *system);
// Begins a run from `y`. Both that and `settings` must outlive it. A restart must follow.
void stepper_start(Stepper *stepper, const Settings *settings, const Scheme *scheme,
                   const double *y);

// After a failure of these two, the workspace's record says why.
// Goes back to `position` in the last step and to `y`, and forgets the past, as a jump demands. The
// step size is chosen afresh, but with `keeps_step_size` it is no smaller than it was.
Outcome stepper_restart(Stepper *stepper, double position, double t, const double *y,
                        bool keeps_step_size);
// One accepted step, not past the clock's limit.
Outcome stepper_step(Stepper *stepper);

static inline bool stepper_is_waiting(const Stepper *stepper) {
    return stepper->workspace.lane.awaited;
}

// The step that will be tried first.
static inline PlannedStep stepper_plan(const Stepper *stepper) {
    const Clock *clock = &stepper->clock;
    return stepper->control->varies_step
               ? clock_plan(clock, stepper->step_size, clock->position + stepper->step_size)
               : clock_plan_fixed(clock);
}

// For a control that has tolerances: the next step is to be no longer than this.
static inline void stepper_limit_step_size(Stepper *stepper, double longest) {
    stepper->step_size = clamp(longest, stepper->workspace.settings->min_step, stepper->step_size);
}

// For a limit so near that there is no room for a step.
static inline void stepper_skip_to_limit(Stepper *stepper) {
    stepper->step.reaches_limit = true;
    stepper->step.t = stepper->clock.t = stepper->clock.limit;
}

// The last step. Its polynomial is made when first asked for, which must be before any switch has
// changed f, since some schemes evaluate f for it.
const FinishedStep *stepper_finished_step(Stepper *stepper);
StepReport stepper_report(const Stepper *stepper);

#endif
