// Leapfrog with the Robert-Asselin filter, at a variable step:
//
//     y_{n+1} = Y_{n-1} + (k_n + k_{n-1}) f(t_n, y_n)
//     Y_n     = y_n + (nu/2) kappa(Y_{n-1}, y_n, y_{n+1})
//
// The states reported are the filtered Y, so each step looks one leap ahead. A step that ends on
// the clock's limit has nothing ahead of it, and stays unfiltered. The first step is backward
// Euler.
#include "base/norm.h"
#include "solver/schemes/multistep.h"
#include "solver/schemes/restrict.h"

#include <string.h>

typedef struct {
    Workspace *workspace;
    Multistep *starter;
    History *history;
    double *before; // Y_{n-1}
    double *slope;  // f(t_n, y_n), if the last step was filtered
    double *kappa;
    bool filtered;
} Leapfrog;

static void *create(Arena *arena, Workspace *w) {
    Multistep *starter = multistep_scheme.create(arena, w);
    Leapfrog *leapfrog = NEW(arena, Leapfrog, 1);
    *leapfrog = (Leapfrog){w,
                           starter,
                           &starter->history,
                           .before = NEW(arena, double, w->system->size),
                           .slope = NEW(arena, double, w->system->size),
                           .kappa = starter->deviation};
    return leapfrog;
}

static void start(void *self) {
    multistep_scheme.start(((Leapfrog *)self)->starter);
}

static void restart(void *self, const double *f) {
    multistep_scheme.restart(((Leapfrog *)self)->starter, f);
}

static bool find_slope(Leapfrog *leapfrog, double t, const double *y) {
    Workspace *w = leapfrog->workspace;
    copy_vector(w->system->size, w->system->y, y);
    if (!workspace_evaluate(w, t))
        return false;
    for (size_t i = 0; i < w->system->size; i++)
        leapfrog->slope[i] = w->direction * w->system->f[i];
    return true;
}

static Outcome leap(Leapfrog *leapfrog, double t, const PlannedStep *step) {
    Workspace *w = leapfrog->workspace;
    double *y = w->candidate.y;
    if (!leapfrog->filtered && !find_slope(leapfrog, t, w->state))
        return FAILED;
    history_plan(leapfrog->history, step->k, 1);
    for (size_t i = 0; i < w->system->size; i++)
        y[i] = leapfrog->before[i] + leapfrog->history->next->psi[1] * leapfrog->slope[i];
    return workspace_check_finite(w, y) ? restrict_candidate(w, step->t, false) : FAILED;
}

static Outcome filter(Leapfrog *leapfrog, const PlannedStep *step) {
    Workspace *w = leapfrog->workspace;
    const double *before = w->state, tau = step->k_after / step->k;
    double *y = w->candidate.y, *kappa = leapfrog->kappa;
    if (!find_slope(leapfrog, step->t, y))
        return FAILED;
    for (size_t i = 0; i < w->system->size; i++) {
        double ahead = before[i] + (step->k + step->k_after) * leapfrog->slope[i];
        kappa[i] = 2 / (1 + tau) * ahead - 2 * y[i] + 2 * tau / (1 + tau) * before[i];
        y[i] += w->settings->filter.nu / 2 * kappa[i];
    }
    return workspace_check_finite(w, y) ? restrict_candidate(w, step->t, false) : FAILED;
}

static Outcome attempt(void *self, double t, const PlannedStep *step) {
    Leapfrog *leapfrog = self;
    const bool is_first = leapfrog->history->points == 1;
    if ((is_first ? multistep_scheme.attempt(leapfrog->starter, t, step)
                  : leap(leapfrog, t, step)) == FAILED)
        return FAILED;
    leapfrog->filtered = !step->reaches_limit;
    return leapfrog->filtered ? filter(leapfrog, step) : DONE;
}

static void accept(void *self) {
    Leapfrog *leapfrog = self;
    const Workspace *w = leapfrog->workspace;
    memcpy(leapfrog->before, w->state, w->system->size * sizeof(double));
    history_commit(leapfrog->history, w->candidate.y, TWO_STEP_ROWS);
}

static void find_polynomial(void *self, FinishedStep *step) {
    history_find_polynomial(((Leapfrog *)self)->history, 2, step);
}

static void report(const void *self, StepReport *report) {
    const Leapfrog *leapfrog = self;
    const double nu = leapfrog->workspace->settings->filter.nu;
    report->order = nu == 0 && leapfrog->history->points > 2 ? 2 : 1;
    if (leapfrog->filtered) {
        report->nu = nu;
        report->curvature = euclidean_norm(leapfrog->history->size, leapfrog->kappa);
    }
}

const Scheme leapfrog_scheme = {.create = create,
                                .start = start,
                                .restart = restart,
                                .attempt = attempt,
                                .accept = accept,
                                .find_polynomial = find_polynomial,
                                .report = report,
                                .looks_ahead = true};
