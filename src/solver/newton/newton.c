#include "solver/newton/newton.h"

#include "solver/linear/dense.h"
#include "solver/norm.h"

#include <string.h>

// Sizes and rates are squares throughout, which saves the roots.

enum {
    MAX_AGE = 50,       // solves on one Jacobian: a stale one can fake convergence
    MAX_ITERATIONS = 3, // within a tolerance; beyond that a smaller step is cheaper
    FULL_MAX_ITERATIONS = 12,
    FULL_SLOW_ITERATIONS = 6, // after as many, new factors pay for themselves
};
#define MAX_DRIFT 0.3       // of gamma; the scaled correction then still gains a factor of 6
#define FULL_MAX_DRIFT 0.01 // a full solve needs 14 digits, so it must gain them faster
#define TOLERANCE 0.01      // the iteration leaves a tenth of the error allowed
#define FRESH_RATE 0.01     // presumed of new factors until it has been measured
#define STALLED_RATE 0.25
#define RATE_AGEING 1.2 // for each solve that ends too soon to measure it

void newton_create(Arena *arena, Newton *newton, System *system, Work *work, Failure *failure) {
    size_t n = system->size;
    *newton = (Newton){.system = system, .work = work, .failure = failure};
    newton->base = NEW(arena, double, n);
    newton->correction = NEW(arena, double, n);
    newton->spare = NEW(arena, double, 2 * n);
    newton->peak = NEW(arena, double, n);
    differences_create(arena, &newton->differences, n);
}

void newton_start(Arena *arena, Newton *newton, const Settings *settings) {
    newton->settings = settings;
    if (settings->linear)
        linear_start(arena, &newton->linear, settings->linear);
    memset(newton->peak, 0, newton->system->size * sizeof(double));
    newton_forget(newton);
}

bool newton_give_up(Newton *newton, Trouble trouble, size_t state) {
    const System *system = newton->system;
    size_t n = system->size, bad = first_nonfinite(system->f, n);
    Failure *failure = newton->failure;
    failure->trouble = bad < n ? TROUBLE_NOT_FINITE : trouble;
    failure->state = bad < n ? bad : state;
    failure->trial_t = newton->t;
    memcpy(failure->trial_y, system->y, n * sizeof(double));
    newton_forget(newton);
    return false;
}

bool newton_factor(Newton *newton) {
    System *system = newton->system;
    if (!all_finite(system->f, system->size))
        return newton_give_up(newton, TROUBLE_NOT_FINITE, 0);
    newton->work->jacobians++;
    newton->work->factorizations++;
    system->differentiate(system->context, newton->t);
    if (!all_finite(system->jacobian, pattern_entries(&system->pattern)))
        newton->work->rhs_evals += differences_repair(&newton->differences, system, newton->t,
                                                      newton->gamma, newton->settings->atol);

    size_t state = 0;
    Trouble trouble = linear_factor(&newton->linear, newton->gamma, system->jacobian, &state);
    if (trouble)
        return newton_give_up(newton, trouble, state);
    newton->factored_gamma = newton->gamma;
    newton->age = 0;
    newton->rate = FRESH_RATE;
    return true;
}

static double residual(const Newton *newton, size_t i) {
    const System *system = newton->system;
    double r = newton->base[i] - system->y[i] + newton->gamma * system->f[i];
    const bool *nonnegative = newton->settings->nonnegative;
    bool held_at_zero = nonnegative && nonnegative[i] && system->y[i] <= 0 && r < 0 && isfinite(r);
    return held_at_zero ? 0 : r;
}

// Factors made for another gamma give corrections that are right for slow modes and off by the
// ratio of the two for stiff ones. This splits the difference.
static double drift_scale(const Newton *newton) {
    return 2 * newton->factored_gamma / (newton->gamma + newton->factored_gamma);
}

void newton_correction(Newton *newton, double *restrict correction) {
    const size_t n = newton->system->size;
    const double *y = newton->system->y, *f = newton->system->f, *base = newton->base;
    const double scale = drift_scale(newton), gamma = newton->gamma;
    const bool *nonnegative = newton->settings->nonnegative;
    if (!nonnegative)
        for (size_t i = 0; i < n; i++)
            correction[i] = scale * (base[i] - y[i] + gamma * f[i]);
    else
        for (size_t i = 0; i < n; i++)
            correction[i] = scale * residual(newton, i);
    linear_solve(&newton->linear, correction);
    for (size_t i = 0; nonnegative && i < n; i++)
        if (nonnegative[i] && correction[i] < -y[i] && isfinite(correction[i]))
            correction[i] = -y[i];
}

bool newton_at_rounding(const Newton *newton) {
    const System *system = newton->system;
    const Pattern *pattern = &system->pattern;
    for (size_t i = 0; i < system->size; i++) {
        double terms = fabs(system->f[i]);
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            terms += fabs(system->jacobian[e] * system->y[pattern->column[e]]);
        terms = fabs(newton->gamma) * terms + fabs(system->y[i]) + fabs(newton->base[i]);
        if (!(fabs(residual(newton, i)) < 8 * DBL_EPSILON * terms + DBL_MIN))
            return false;
    }
    return true;
}

// The same as newton_correction, with a small system's vectors in registers.
HOT_INLINE void find_correction(size_t n, Newton *newton) {
    if (n > SMALL_SIZE || newton->linear.kind != LINEAR_DENSE || newton->settings->nonnegative) {
        newton_correction(newton, newton->correction);
        return;
    }
    const Dense *dense = newton->linear.solvers[LINEAR_DENSE];
    const double *y = newton->system->y, *f = newton->system->f, scale = drift_scale(newton);
    double x[SMALL_SIZE];
    for (size_t i = 0; i < n; i++) {
        size_t row = dense->row_order[i];
        x[i] = newton->base[row] - y[row] + newton->gamma * f[row];
    }
    dense_substitute(n, dense->factors, x);
    for (size_t i = 0; i < n; i++)
        newton->correction[i] = scale * x[i];
}

HOT_INLINE void apply_correction(size_t n, Newton *newton) {
    double *restrict y = newton->system->y;
    for (size_t i = 0; i < n; i++)
        y[i] += newton->correction[i];
}

HOT_INLINE bool factors_serve(const Newton *newton, double max_drift) {
    return fabs(newton->gamma - newton->factored_gamma) <=
               max_drift * fabs(newton->factored_gamma) &&
           newton->age < MAX_AGE;
}

HOT_INLINE bool iterate_within(size_t n, Newton *newton, const double *weight) {
    const double tolerance = TOLERANCE * (double)n;
    newton_evaluate(newton);
    if (!factors_serve(newton, MAX_DRIFT) && !newton_factor(newton))
        return false;
    newton->age++;

    double drift = 1 - drift_scale(newton), before = 0;
    double rate = larger(newton->rate, drift * drift);
    for (int iteration = 1;; iteration++) {
        find_correction(n, newton);
        double size = weighted_squares(n, newton->correction, weight);
        if (iteration > 1)
            newton->rate = rate = larger(size / before, 0.1 * rate);
        bool converged = size * smaller(rate, 1) <= tolerance;
        if (converged && rate > STALLED_RATE)
            newton_forget(newton);
        if (!converged &&
            (iteration == MAX_ITERATIONS || !(size < INFINITY) || (iteration > 1 && rate > 1)))
            return newton_give_up(newton, TROUBLE_NEWTON, dominant(n, newton->correction, weight));
        apply_correction(n, newton);
        if (converged)
            return true;
        before = size;
        newton_evaluate(newton);
    }
}

bool newton_solve_within(Newton *newton, const double *weight) {
    WITH_SIZE(newton->system->size, return iterate_within(N, newton, weight));
}

HOT_INLINE double relative_size(size_t n, const Newton *newton, const double *y_n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        double change = relative_change(newton->correction[i],
                                        newton->system->y[i] + newton->correction[i], y_n[i]);
        sum += change * change;
    }
    return sum;
}

HOT_INLINE bool iterate_fully(size_t n, Newton *newton, const double *y_n) {
    for (size_t i = 0; i < n; i++)
        newton->peak[i] = larger(fabs(y_n[i]), newton->peak[i]);
    newton_evaluate(newton);
    if (!factors_serve(newton, FULL_MAX_DRIFT) && !newton_factor(newton))
        return false;
    newton->age++;

    double rate = newton->rate *= RATE_AGEING, before = 0;
    for (int iteration = 1; iteration <= FULL_MAX_ITERATIONS; iteration++) {
        find_correction(n, newton);
        double size = relative_size(n, newton, y_n);
        if (!(size < INFINITY))
            return false;
        if (iteration > 1) {
            rate = larger(size / before, FULL_BEST_RATE);
            if (rate > STALLED_RATE)
                return newton_at_rounding(newton);
            newton->rate = rate;
        }
        apply_correction(n, newton);
        if (size == 0 || (rate <= STALLED_RATE && size * rate <= FULL_TOLERANCE)) {
            if (iteration >= FULL_SLOW_ITERATIONS)
                newton_forget(newton);
            return true;
        }
        before = size;
        newton_evaluate(newton);
    }
    return false;
}

bool newton_solve_fully(Newton *newton, const double *y_n) {
    WITH_SIZE(newton->system->size, if (iterate_fully(N, newton, y_n)) return true);
    return newton_solve_damped(newton, y_n);
}

bool newton_solve_linearly(Newton *newton, const double *y_n) {
    const size_t n = newton->system->size;
    memcpy(newton->system->y, y_n, n * sizeof *y_n);
    newton_evaluate(newton);
    if (!newton_factor(newton))
        return false;
    newton_correction(newton, newton->correction);
    apply_correction(n, newton);
    size_t bad = first_nonfinite(newton->system->y, n);
    return bad == n || newton_give_up(newton, TROUBLE_OVERFLOW, bad);
}
