#include "solver/newton/equation.h"

#include "base/numeric.h"

#include <string.h>

// New factors are presumed to gain a digit in each iteration, until their rate has been measured.
#define FRESH_RATE 0.01
// The roundings that a residual gathers from its terms, at a generous count.
#define ROUNDINGS 8

void newton_create(Arena *arena, Newton *newton, Workspace *w) {
    const size_t n = w->system->size;
    *newton = (Newton){.workspace = w,
                       .system = w->system,
                       .bounds = &w->field.bounds,
                       .base = NEW(arena, double, n),
                       .correction = NEW(arena, double, n),
                       .is_pinned = NEW(arena, bool, n),
                       .spare = NEW(arena, double, 2 * n),
                       .peak = NEW(arena, double, n)};
    newton_matrix_create(arena, &newton->matrix, w);
}

void newton_start(Newton *newton) {
    newton_matrix_start(&newton->matrix);
    memset(newton->peak, 0, newton->system->size * sizeof(double));
    newton_forget(newton);
}

bool newton_give_up(Newton *newton, Rejection rejection, size_t state) {
    newton_forget(newton);
    return workspace_reject(newton->workspace, newton->t, rejection, state);
}

static double free_residual(const Newton *newton, size_t i) {
    return newton->base[i] - newton->system->y[i] + newton->gamma * newton->system->f[i];
}

static bool is_projected(const Newton *newton, size_t i) {
    return newton->bounds->state[i] == BOUND_PROJECTED;
}

static bool is_pinned(const Newton *newton, size_t i) {
    return is_projected(newton, i) && newton->system->y[i] <= 0 && free_residual(newton, i) < 0 &&
           isfinite(free_residual(newton, i));
}

bool newton_pins_the_same(const Newton *newton) {
    for (size_t i = 0; i < newton->system->size; i++)
        if (newton->is_pinned[i] != is_pinned(newton, i))
            return false;
    return true;
}

static void clear_pinned_rows(Newton *newton) {
    const System *system = newton->system;
    for (size_t i = 0; newton->bounds->projected > 0 && i < system->size; i++)
        if ((newton->is_pinned[i] = is_pinned(newton, i)))
            pattern_clear_row(&system->pattern, system->jacobian, i);
}

bool newton_factor(Newton *newton) {
    if (!all_finite(newton->system->f, newton->system->size))
        return newton_give_up(newton, REJECT_NOT_FINITE, 0);
    newton_forget(newton);
    newton_matrix_differentiate(&newton->matrix, newton->t, newton->gamma);
    clear_pinned_rows(newton);
    if (!newton_matrix_factor(&newton->matrix, newton->t, newton->gamma))
        return false;
    newton->factored_gamma = newton->gamma;
    newton->age = 0;
    newton->rate = FRESH_RATE;
    return true;
}

static double residual(const Newton *newton, size_t i) {
    const System *system = newton->system;
    if (row_is_algebraic(&system->pattern, i))
        return system->f[i];
    return is_pinned(newton, i) ? 0 : free_residual(newton, i);
}

void newton_correction(Newton *newton, double *restrict correction) {
    const size_t n = newton->system->size;
    const double *y = newton->system->y, *f = newton->system->f, *base = newton->base;
    const Pattern *pattern = &newton->system->pattern;
    const double gamma = newton->gamma, scale = gamma == 0 ? 1 : newton_drift_scale(newton);
    const bool projects = newton->bounds->projected > 0;
    if (!projects && !pattern->algebraic)
        for (size_t i = 0; i < n; i++)
            correction[i] = scale * (base[i] - y[i] + gamma * f[i]);
    else
        for (size_t i = 0; i < n; i++)
            correction[i] = (row_is_algebraic(pattern, i) ? 1 : scale) * residual(newton, i);
    newton_matrix_solve(&newton->matrix, correction);
    for (size_t i = 0; projects && i < n; i++)
        if (is_projected(newton, i) && (correction[i] < -y[i] || is_pinned(newton, i)) &&
            isfinite(correction[i]))
            correction[i] = -y[i];
}

bool newton_at_rounding(const Newton *newton) {
    const System *system = newton->system;
    const Pattern *pattern = &system->pattern;
    for (size_t i = 0; i < system->size; i++) {
        double terms = fabs(system->f[i]);
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            terms += fabs(system->jacobian[e] * system->y[pattern->column[e]]);
        if (!row_is_algebraic(pattern, i))
            terms = fabs(newton->gamma) * terms + fabs(system->y[i]) + fabs(newton->base[i]);
        if (!(fabs(residual(newton, i)) < ROUNDINGS * DBL_EPSILON * terms + DBL_MIN))
            return false;
    }
    return true;
}
