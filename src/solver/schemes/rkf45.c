// Runge-Kutta-Fehlberg 4(5), by GSL's stepper.
#include "solver/norm.h"
#include "solver/schemes/scheme.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

typedef struct {
    gsl_odeiv2_step *step;
    gsl_odeiv2_system system;
    double t, t_end, k; // of the last attempt
    double *start, *slope, *y, *unused_error;
} Rkf45;

// GSL sees time from the start of the step, so a late start costs its stages no precision.
static int derivative(double elapsed, const double *y, double *f, void *context) {
    Workspace *w = context;
    const Rkf45 *r = w->rkf45;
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

static void start(Arena *arena, Workspace *w) {
    if (w->rkf45)
        return;
    const size_t n = w->system->size;
    Rkf45 *r = NEW(arena, Rkf45, 1);
    r->system = (gsl_odeiv2_system){.function = derivative, .dimension = n, .params = w};
    r->start = NEW(arena, double, n);
    r->slope = NEW(arena, double, n);
    r->y = NEW(arena, double, n);
    r->unused_error = NEW(arena, double, n);
    r->step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rkf45, n);
    if (!r->step)
        fail_system(arena, "out of memory for rkf45");
    arena_defer(arena, free_step, r->step);
    w->rkf45 = r;
}

static bool take_step(Workspace *w, double k, double *error) {
    Rkf45 *r = w->rkf45;
    memcpy(r->y, r->start, w->system->size * sizeof(double));
    return gsl_odeiv2_step_apply(r->step, 0, k, r->y, error, r->slope, NULL, &r->system) ==
           GSL_SUCCESS;
}

static bool attempt(Workspace *w, double t, const Step *step) {
    Rkf45 *r = w->rkf45;
    const size_t n = w->system->size;
    r->t = t;
    r->t_end = step->t;
    r->k = step->k;
    memcpy(r->start, w->history.phi, n * sizeof(double));
    if (derivative(0, r->start, r->slope, w) != GSL_SUCCESS || !take_step(w, step->k, w->deviation))
        return false;
    w->error = weighted_squares(n, w->deviation, w->weight) / (double)n;
    memcpy(w->system->y, r->y, n * sizeof(double));
    return workspace_check_candidate(w);
}

static void accept(Workspace *w) {
    memcpy(w->history.phi, w->system->y, w->system->size * sizeof(double));
}

// A shorter step from the same start is as accurate as the step itself.
static void interpolate(Workspace *w, double back, double *y) {
    Rkf45 *r = w->rkf45;
    bool stepped = back < r->k && take_step(w, r->k - back, r->unused_error);
    for (size_t i = 0; i < w->system->size; i++)
        y[i] =
            stepped ? r->y[i] : w->history.phi[i] + back / r->k * (r->start[i] - w->history.phi[i]);
}

// The fifth-order result is the one kept.
static void report(const Workspace *w, StepReport *report) {
    report->order = w->order + 1;
}

const Scheme rkf45_scheme = {.start = start,
                             .attempt = attempt,
                             .accept = accept,
                             .interpolate = interpolate,
                             .report = report};
