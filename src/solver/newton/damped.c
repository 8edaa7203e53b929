#include "solver/newton/damped.h"

#include "base/norm.h"

#include <string.h>

// Both are generous, since the run ends if this fails. Far from the root of an exponential, each
// iteration gains only a factor of e; and 60 halvings use up the digits of a correction.
enum { MAX_ITERATIONS = 200, MAX_HALVINGS = 60 };
// Rounding inside f, as in 1 - exp(y), can stall the iteration. A correction this small beside
// the largest value that its state has had is put down to that.
#define NEGLIGIBLE 1e-10

// Of a correction: its norm, and the sum of the squares of its relative changes.
typedef struct {
    double absolute, relative;
} Size;

static Size size_of(size_t n, const double *correction, const double *from, const double *step,
                    const double *y_n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        double change = relative_change(correction[i], fabs(from[i]) + fabs(step[i]), y_n[i]);
        sum += change * change;
    }
    return (Size){euclidean_norm(n, correction), sum};
}

static bool is_negligible(const Newton *newton, const double *y) {
    for (size_t i = 0; i < newton->system->size; i++)
        if (!(fabs(newton->correction[i]) <= NEGLIGIBLE * larger(newton->peak[i], fabs(y[i]))))
            return false;
    return true;
}

static void move(Newton *newton, const double *from, double fraction) {
    for (size_t i = 0; i < newton->system->size; i++)
        newton->system->y[i] = from[i] + fraction * newton->correction[i];
}

// Halves the correction until it makes progress, and returns the fraction taken, or 0. Either size
// may show progress: the absolute misses small states, the relative those that start at zero.
static double search_line(Newton *newton, const double *from, Size size, const double *y_n) {
    const size_t n = newton->system->size;
    double *next = newton->spare + n;
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        double fraction = ldexp(1, -halvings);
        move(newton, from, fraction);
        newton_evaluate(newton);
        if (!all_finite(newton->system->f, n))
            continue;
        newton_correction(newton, next);
        Size after = size_of(n, next, from, newton->correction, y_n);
        double wanted = 1 - fraction / 4; // a linear equation would give 1 - fraction
        if (after.absolute < wanted * size.absolute || after.relative < wanted * size.relative)
            return fraction;
    }
    return 0;
}

bool newton_solve_damped(Newton *newton, const double *y_n) {
    const size_t n = newton->system->size;
    double *y = newton->system->y, *from = newton->spare;
    memcpy(y, y_n, n * sizeof *y);
    newton_evaluate(newton);

    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        if (!newton_factor(newton))
            return false;
        newton_correction(newton, newton->correction);
        if (!all_finite(newton->correction, n))
            return newton_give_up(newton, REJECT_OVERFLOW, first_nonfinite(newton->correction, n));
        memcpy(from, y, n * sizeof *y);
        Size size = size_of(n, newton->correction, from, newton->correction, y_n);
        if (size.relative <= FULL_TOLERANCE || newton_at_rounding(newton)) {
            move(newton, from, 1);
            return true;
        }
        double fraction = search_line(newton, from, size, y_n);
        if (fraction < 1 && is_negligible(newton, from)) {
            move(newton, from, fraction);
            return true;
        }
        if (fraction == 0)
            break;
    }
    return is_negligible(newton, y) ||
           newton_give_up(newton, REJECT_NEWTON, dominant(n, newton->correction, NULL));
}
