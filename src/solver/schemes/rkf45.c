// Runge-Kutta-Fehlberg 4(5), by GSL's stepper.
#include "solver/norm.h"
#include "solver/schemes/scheme.h"
#include "solver/schemes/step_size.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

enum { ESTIMATE_ORDER = 4 };
#define GREATEST_RATIO 4 // an estimate that happens to vanish must not let the step run away

typedef struct {
    Workspace *workspace;
    gsl_odeiv2_step *step;
    gsl_odeiv2_system system;
    double t, t_end, k; // of the last attempt
    double *state, *start, *slope, *y, *error, *unused_error;
} Rkf45;

// GSL sees time from the start of the step, so a late start costs its stages no precision.
static int derivative(double elapsed, const double *y, double *f, void *context) {
    const Rkf45 *r = context;
    Workspace *w = r->workspace;
    System *system = w->system;
    const bool *nonnegative = w->settings->nonnegative;
    memcpy(system->y, y, system->size * sizeof *y);
    double t = w->direction * smaller(w->direction * r->t + elapsed, w->direction * r->t_end);
    // GSL would carry a NaN through the step and report success.
    if (!workspace_check_candidate(w) || !workspace_evaluate(w, t))
        return GSL_EBADFUNC;
    for (size_t i = 0; i < system->size; i++) {
        f[i] = w->direction * system->f[i];
        if (nonnegative && nonnegative[i] && y[i] <= 0)
            f[i] = larger(f[i], 0);
    }
    return GSL_SUCCESS;
}

static void free_step(void *step) {
    gsl_odeiv2_step_free(step);
}

static void *create(Arena *arena, Workspace *w) {
    const size_t n = w->system->size;
    Rkf45 *r = NEW(arena, Rkf45, 1);
    *r = (Rkf45){.workspace = w,
                 .system = {.function = derivative, .dimension = n, .params = r},
                 .state = NEW(arena, double, n),
                 .start = NEW(arena, double, n),
                 .slope = NEW(arena, double, n),
                 .y = NEW(arena, double, n),
                 .error = NEW(arena, double, n),
                 .unused_error = NEW(arena, double, n)};
    r->step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkf45, n);
    if (!r->step)
        fail_system(arena, "out of memory for rkf45");
    arena_defer(arena, free_step, r->step);
    return r;
}

static void start(void *self) {
    Rkf45 *r = self;
    r->workspace->state = r->state;
    r->workspace->deviation = memset(r->error, 0, r->system.dimension * sizeof(double));
}

// A one-step method has no past.
static void restart(void *self, const double *f) {
    (void)self, (void)f;
}

static bool take_step(Rkf45 *r, double k, double *error) {
    memcpy(r->y, r->start, r->system.dimension * sizeof(double));
    return gsl_odeiv2_step_apply(r->step, 0, k, r->y, error, r->slope, NULL, &r->system) ==
           GSL_SUCCESS;
}

static bool attempt(void *self, double t, const Step *step) {
    Rkf45 *r = self;
    Workspace *w = r->workspace;
    const size_t n = w->system->size;
    r->t = t;
    r->t_end = step->t;
    r->k = step->k;
    workspace_weigh(w);
    memcpy(r->start, r->state, n * sizeof(double));
    if (derivative(0, r->start, r->slope, r) != GSL_SUCCESS || !take_step(r, step->k, r->error))
        return false;
    w->error = weighted_squares(n, r->error, w->weight) / (double)n;
    memcpy(w->system->y, r->y, n * sizeof(double));
    return workspace_check_candidate(w);
}

static void accept(void *self) {
    Rkf45 *r = self;
    memcpy(r->state, r->workspace->system->y, r->system.dimension * sizeof(double));
}

// A shorter step from the same start is as accurate as the step itself.
static void interpolate(void *self, double back, double *y) {
    Rkf45 *r = self;
    bool stepped = back < r->k && take_step(r, r->k - back, r->unused_error);
    for (size_t i = 0; i < r->system.dimension; i++)
        y[i] = stepped ? r->y[i] : r->state[i] + back / r->k * (r->start[i] - r->state[i]);
}

// The fifth-order result is the one kept.
static void report(const void *self, StepReport *report) {
    (void)self;
    report->order = ESTIMATE_ORDER + 1;
}

static double ratio_after_rejecting(void *self) {
    return ideal_ratio(((Rkf45 *)self)->workspace->error, ESTIMATE_ORDER);
}

static double ratio_after_accepting(void *self, double k) {
    (void)k;
    return limited_ratio(ratio_after_rejecting(self), GREATEST_RATIO);
}

const Scheme rkf45_scheme = {.create = create,
                             .start = start,
                             .restart = restart,
                             .attempt = attempt,
                             .accept = accept,
                             .interpolate = interpolate,
                             .report = report,
                             .ratio_after_accepting = ratio_after_accepting,
                             .ratio_after_rejecting = ratio_after_rejecting};
