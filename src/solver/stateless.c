#include "solver/stateless.h"

#include "base/numeric.h"

enum { STEPS_IN_SPAN = 100 };

static void *create(Arena *arena, Workspace *w) {
    w->deviation = w->state = NEW(arena, double, 1);
    return w;
}

static void keep(void *self) {
    (void)self;
}

static void restart(void *self, const double *f) {
    (void)self, (void)f;
}

static bool attempt(void *self, double t, const Step *step) {
    (void)self, (void)t, (void)step;
    return true;
}

// NOLINTNEXTLINE(readability-non-const-parameter): every scheme has this signature
static void interpolate(void *self, double back, double *y) {
    (void)self, (void)back, (void)y;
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
                                  .interpolate = interpolate,
                                  .report = report};
    const double span = settings_span(in_force);
    if (in_force->control != CONTROL_FIXED)
        in_force->step =
            clamp(larger(span / STEPS_IN_SPAN, DBL_MIN), in_force->min_step, in_force->max_step);
    in_force->control = CONTROL_FIXED;
    return &scheme;
}
