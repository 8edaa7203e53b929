#include "solver/stateless.h"

#include "solver/methods.h"

enum { STEPS_IN_SPAN = 100 };

static void *create(Arena *arena, Workspace *w) {
    double *nothing = NEW(arena, double, 1);
    workspace_take_over(w, nothing, nothing, nothing, false);
    return w;
}

static void keep(void *self) {
    (void)self;
}

static void restart(void *self, const double *f) {
    (void)self, (void)f;
}

static Outcome attempt(void *self, double t, const PlannedStep *step) {
    (void)self, (void)t, (void)step;
    return DONE;
}

static void find_polynomial(void *self, FinishedStep *step) {
    (void)self, (void)step;
}

static void report(const void *self, StepReport *step) {
    (void)self, (void)step;
}

const Scheme *stateless_take_over(Settings *in_force) {
    static const Scheme scheme = {.create = create,
                                  .start = keep,
                                  .restart = restart,
                                  .attempt = attempt,
                                  .accept = keep,
                                  .find_polynomial = find_polynomial,
                                  .report = report};
    const double span = settings_span(in_force);
    if (in_force->control->varies_step)
        in_force->step =
            clamp(larger(span / STEPS_IN_SPAN, DBL_MIN), in_force->min_step, in_force->max_step);
    in_force->control = controls[CONTROL_FIXED];
    return &scheme;
}
