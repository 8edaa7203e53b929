// Leapfrog with the Robert-Asselin filter, at a variable step:
//
//     y_{n+1} = Y_{n-1} + (k_n + k_{n-1}) f(t_n, y_n)
//     Y_n     = y_n + (nu/2) kappa(Y_{n-1}, y_n, y_{n+1})
//
// The states reported are the filtered Y, so each step looks one leap ahead. A step that lands
// has nothing ahead of it, and stays unfiltered. The first step is backward Euler.
#include "solver/norm.h"
#include "solver/schemes/scheme.h"

#include <string.h>

typedef struct {
    double *before; // Y_{n-1}
    double *slope;  // f(t_n, y_n), if the last step was filtered
} Leapfrog;

static void start(Arena *arena, Workspace *w) {
    if (w->leapfrog)
        return;
    Leapfrog *leapfrog = NEW(arena, Leapfrog, 1);
    leapfrog->before = NEW(arena, double, w->system->size);
    leapfrog->slope = NEW(arena, double, w->system->size);
    w->leapfrog = leapfrog;
}

static bool find_slope(Workspace *w, double t) {
    Leapfrog *leapfrog = w->leapfrog;
    if (!workspace_evaluate(w, t))
        return false;
    for (size_t i = 0; i < w->system->size; i++)
        leapfrog->slope[i] = w->direction * w->system->f[i];
    return true;
}

static bool leap(Workspace *w, double t, double k) {
    const Leapfrog *leapfrog = w->leapfrog;
    System *system = w->system;
    memcpy(system->y, w->history.phi, system->size * sizeof(double));
    if (!w->filtered && !find_slope(w, t))
        return false;
    history_plan(&w->history, k, 1);
    for (size_t i = 0; i < system->size; i++)
        system->y[i] = leapfrog->before[i] + w->history.next->psi[1] * leapfrog->slope[i];
    return workspace_check_candidate(w);
}

static bool filter(Workspace *w, const Step *step) {
    const Leapfrog *leapfrog = w->leapfrog;
    const double *before = w->history.phi, tau = step->k_after / step->k;
    double *y = w->system->y, *kappa = w->deviation;
    if (!find_slope(w, step->t))
        return false;
    for (size_t i = 0; i < w->system->size; i++) {
        double ahead = before[i] + (step->k + step->k_after) * leapfrog->slope[i];
        kappa[i] = 2 / (1 + tau) * ahead - 2 * y[i] + 2 * tau / (1 + tau) * before[i];
        y[i] += w->settings->filter.nu / 2 * kappa[i];
    }
    return workspace_check_candidate(w);
}

static bool attempt(Workspace *w, double t, const Step *step) {
    if (!(w->history.points == 1 ? multistep_scheme.attempt(w, t, step) : leap(w, t, step->k)))
        return false;
    w->filtered = !step->lands;
    return !w->filtered || filter(w, step);
}

static void accept(Workspace *w) {
    Leapfrog *leapfrog = w->leapfrog;
    memcpy(leapfrog->before, w->history.phi, w->system->size * sizeof(double));
    history_commit(&w->history, w->system->y, 3);
}

static void interpolate(Workspace *w, double back, double *y) {
    history_interpolate(&w->history, 2, back, y);
}

static void report(const Workspace *w, StepReport *report) {
    report->order = w->settings->filter.nu == 0 && w->history.points > 2 ? 2 : 1;
    if (w->filtered) {
        report->nu = w->settings->filter.nu;
        report->curvature = euclidean_norm(w->system->size, w->deviation);
    }
}

const Scheme leapfrog_scheme = {.start = start,
                                .attempt = attempt,
                                .accept = accept,
                                .interpolate = interpolate,
                                .report = report,
                                .looks_ahead = true};
