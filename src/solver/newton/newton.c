#include "solver/newton/newton.h"

#include "base/norm.h"
#include "solver/linear/dense.h"
#include "solver/newton/damped.h"

#include <string.h>

// The size of a correction and the rate of contraction are kept squared, which saves square roots.

enum {
    MAX_AGE = 50,             // solves on one Jacobian: a stale one can fake convergence
    MAX_ITERATIONS = 3,       // within a tolerance; beyond that a smaller step is cheaper
    FULL_MAX_ITERATIONS = 12, // then the damped iteration takes over
    FULL_SLOW_ITERATIONS = 6, // after as many, new factors pay for themselves
};
#define MAX_DRIFT 0.3       // of gamma; the scaled correction then still gains a factor of 6
#define FULL_MAX_DRIFT 0.01 // a full solve needs 14 digits, so it must gain them faster
#define TOLERANCE 0.01      // the iteration leaves a tenth of the error allowed
#define STALLED_RATE 0.25   // the corrections no longer halve
#define RATE_MEMORY 0.1     // one lucky iteration lowers the rate by no more than this factor
// A solve of one iteration measures no rate. So the old rate is raised until one has to take two.
#define RATE_AGEING 1.2

// The same as newton_correction, with a small system's vectors in registers.
HOT_INLINE void find_correction(size_t n, Newton *newton) {
    if (n > SMALL_SIZE || newton->matrix.linear.kind != LINEAR_DENSE ||
        newton->bounds->projected > 0 || newton->matrix.has_border ||
        newton->system->pattern.algebraic) {
        newton_correction(newton, newton->correction);
        return;
    }
    const Dense *dense = newton->matrix.linear.solvers[LINEAR_DENSE];
    const double *y = newton->system->y, *f = newton->system->f, scale = newton_drift_scale(newton);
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
    return newton->factored_gamma != 0 &&
           fabs(newton->gamma - newton->factored_gamma) <=
               max_drift * fabs(newton->factored_gamma) &&
           newton->age < MAX_AGE &&
           (newton->bounds->projected == 0 || newton_pins_the_same(newton));
}

HOT_INLINE bool iterate_within(size_t n, Newton *newton, const double *weight) {
    const double tolerance = TOLERANCE * (double)n;
    newton_evaluate(newton);
    if (!factors_serve(newton, MAX_DRIFT) && !newton_factor(newton))
        return false;
    newton->age++;

    double drift = 1 - newton_drift_scale(newton), before = 0;
    double rate = larger(newton->rate, drift * drift);
    for (int iteration = 1;; iteration++) {
        find_correction(n, newton);
        double size = weighted_squares(n, newton->correction, weight);
        if (iteration > 1)
            newton->rate = rate = larger(size / before, RATE_MEMORY * rate);
        bool converged = size * smaller(rate, 1) <= tolerance;
        if (converged && rate > STALLED_RATE)
            newton_forget(newton);
        if (!converged &&
            (iteration == MAX_ITERATIONS || !(size < INFINITY) || (iteration > 1 && rate > 1)))
            return newton_give_up(newton, REJECT_NEWTON, dominant(n, newton->correction, weight));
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
    return bad == n || newton_give_up(newton, REJECT_OVERFLOW, bad);
}
