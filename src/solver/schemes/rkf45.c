// Runge-Kutta-Fehlberg 4(5), by GSL's stepper.
#include "base/norm.h"
#include "solver/schemes/restrict.h"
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
    double t, t_end; // of the last attempt
    double *state, *start, *slope, *y, *error;
} Rkf45;

// GSL sees time from the start of the step, so a late start costs its stages no precision.
static int derivative(double elapsed, const double *y, double *f, void *context) {
    const Rkf45 *r = context;
    Workspace *w = r->workspace;
    System *system = w->system;
    memcpy(system->y, y, system->size * sizeof *y);
    double t = w->direction * smaller(w->direction * r->t + elapsed, w->direction * r->t_end);
    // GSL would carry a NaN through the step and report success.
    if (!workspace_check_finite(w, y) || !workspace_evaluate(w, t))
        return GSL_EBADFUNC;
    for (size_t i = 0; i < system->size; i++)
        f[i] = w->direction * system->f[i];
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
                 .error = NEW(arena, double, n)};
    r->step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkf45, n);
    if (!r->step)
        fail_system(arena, "out of memory for rkf45");
    arena_defer(arena, free_step, r->step);
    return r;
}

static void start(void *self) {
    Rkf45 *r = self;
    workspace_take_over(r->workspace, r->state, r->y, r->error, false);
}

// A one-step method has no past.
static void restart(void *self, const double *f) {
    (void)self, (void)f;
}

static bool take_step(const Rkf45 *r, double k, double *y, double *error) {
    memcpy(y, r->start, r->system.dimension * sizeof *y);
    return gsl_odeiv2_step_apply(r->step, 0, k, y, error, r->slope, NULL, &r->system) ==
           GSL_SUCCESS;
}

static Outcome attempt(void *self, double t, const PlannedStep *step) {
    Rkf45 *r = self;
    Workspace *w = r->workspace;
    const size_t n = w->system->size;
    r->t = t;
    r->t_end = step->t;
    workspace_weigh(w);
    memcpy(r->start, r->state, n * sizeof(double));
    if (derivative(0, r->start, r->slope, r) != GSL_SUCCESS ||
        !take_step(r, step->k, r->y, r->error) || !workspace_check_finite(w, r->y))
        return FAILED;
    w->candidate.error = weighted_squares(n, r->error, w->weight) / (double)n;
    return restrict_candidate(w, step->t, false);
}

static void accept(void *self) {
    Rkf45 *r = self;
    memcpy(r->state, r->y, r->system.dimension * sizeof(double));
}

// The method has no interpolant of its own. This is Hermite's, from the values and slopes at both
// ends and after a half step; or a straight line, if f has no value at one of those.
static void find_polynomial(void *self, FinishedStep *step) {
    static const double roots[] = {1, 1, 0, 0, 0.5}; // in steps before the end
    Rkf45 *r = self;
    const double k = step->length;
    double *c[COUNT_OF(roots) + 1];
    for (int j = 0; j <= (int)COUNT_OF(roots); j++)
        c[j] = finished_step_term(step, j);
    const bool has_slopes = take_step(r, k / 2, c[4], c[5]) &&
                            derivative(k / 2, c[4], c[5], r) == GSL_SUCCESS &&
                            derivative(k, r->state, c[3], r) == GSL_SUCCESS;
    for (size_t i = 0; i < step->size; i++) {
        const double change = r->state[i] - r->start[i];
        c[0][i] = r->start[i];
        c[1][i] = has_slopes ? k * r->slope[i] : change;
        c[2][i] = change - c[1][i];
        c[3][i] = k * c[3][i] - change - c[2][i];
        c[4][i] = 16 * (c[4][i] - c[0][i] - c[1][i] / 2 - c[2][i] / 4 + c[3][i] / 8);
        c[5][i] = 16 * (k * c[5][i] - c[1][i] - c[2][i] + c[3][i] / 4);
    }
    step->degree = has_slopes ? (int)COUNT_OF(roots) : 1;
    for (int j = 0; j < step->degree; j++) {
        step->node[j] = roots[j] * k;
        step->scale[j] = 1 / k;
    }
}

// The fifth-order result is the one kept.
static void report(const void *self, StepReport *report) {
    (void)self;
    report->order = ESTIMATE_ORDER + 1;
}

static double ratio_after_rejecting(void *self) {
    return ideal_ratio(((Rkf45 *)self)->workspace->candidate.error, ESTIMATE_ORDER);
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
                             .find_polynomial = find_polynomial,
                             .report = report,
                             .ratio_after_accepting = ratio_after_accepting,
                             .ratio_after_rejecting = ratio_after_rejecting};
