#include "solver/stability.h"

#include "solver/norm.h"

#include <complex.h>
#include <string.h>

enum { STEPS_REMEMBERED = 8 * STEPS_BETWEEN_LOOKS };
// Below this many radians a step, no order's instability matters.
#define LEAST_ANGLE 0.1
// The share of the differences that may lie outside the mode's plane, squared.
#define MISFIT 0.01
// A mode that shrinks by this much a step is dying fast enough, whatever its true rate.
#define AMPLE_DAMPING 0.95

static double inner(const Workspace *w, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < w->system->size; i++)
        sum += (a[i] * w->weight[i]) * (b[i] * w->weight[i]);
    return sum;
}

// If an oscillation dominates the two highest differences, they span its plane, and the Newton
// matrix acts there as a 2 by 2 matrix. The inverse is used because it silences the stiffer modes.
static bool find_eigenvalue(Workspace *w, const double *basis[2], double complex *lambda) {
    const size_t n = w->system->size;
    double uu = inner(w, basis[0], basis[0]), uv = inner(w, basis[0], basis[1]),
           vv = inner(w, basis[1], basis[1]);
    double gram = uu * vv - uv * uv, m[2][2];
    if (!(gram > 1e-6 * uu * vv) || vv < LEAST_ANGLE * LEAST_ANGLE * uu)
        return false;
    for (int j = 0; j < 2; j++) {
        double *x = memcpy(w->newton.correction, basis[j], n * sizeof *x);
        linear_solve(&w->newton.linear, x);
        double ux = inner(w, basis[0], x), vx = inner(w, basis[1], x);
        m[0][j] = (vv * ux - uv * vx) / gram;
        m[1][j] = (uu * vx - uv * ux) / gram;
        if (!(m[0][j] * ux + m[1][j] * vx >= (1 - MISFIT) * inner(w, x, x)))
            return false;
    }
    double mean = (m[0][0] + m[1][1]) / 2,
           discriminant = mean * mean - (m[0][0] * m[1][1] - m[0][1] * m[1][0]);
    if (discriminant >= 0)
        return false;
    *lambda = (1 - 1 / (mean + I * sqrt(-discriminant))) / fabs(w->newton.factored_gamma);
    return true;
}

void oscillation_look(Oscillation *oscillation, Workspace *w, double k) {
    const History *history = &w->history;
    bool stalled = k < 1.5 * oscillation->step_at_look && k > oscillation->step_at_look / 1.5;
    oscillation->steps_since_look = 0;
    oscillation->step_at_look = k;
    if (!stalled || history->rows < 5 || w->newton.factored_gamma == 0)
        return;
    const double *basis[] = {history_row(history, history->rows - 2),
                             history_row(history, history->rows - 1)};
    double complex lambda;
    if (find_eigenvalue(w, basis, &lambda) && creal(lambda) < 0 &&
        k * fabs(cimag(lambda)) > LEAST_ANGLE) {
        oscillation->re = creal(lambda);
        oscillation->im = cimag(lambda);
        oscillation->steps_left = STEPS_REMEMBERED;
    }
}

// The Schur-Cohn test, on  sum_j (1 - 1/z)^j / j = k lambda.
bool bdf_roots_within(int order, double re, double im, double radius) {
    double complex c[MAX_ORDER + 1] = {-(re + I * im)}; // of z^order first
    for (int j = 1; j <= order; j++) {
        double term = 1.0 / j;
        for (int i = 0; i <= j; i++) {
            c[i] += term;
            term *= -(double)(j - i) / (i + 1) / radius;
        }
    }
    for (int degree = order; degree > 0; degree--) {
        double complex reflection = c[degree] / conj(c[0]), reduced[MAX_ORDER];
        if (!(creal(reflection * conj(reflection)) < 1))
            return false;
        for (int i = 0; i < degree; i++)
            reduced[i] = c[i] - reflection * conj(c[degree - i]);
        memcpy(c, reduced, (size_t)degree * sizeof *c);
    }
    return true;
}

// At least half the true damping must remain.
double oscillation_limit(const Oscillation *oscillation, int order, double k, double ratio) {
    while (order > 2 && ratio * k * fabs(oscillation->im) > LEAST_ANGLE) {
        double re = ratio * k * oscillation->re, im = ratio * k * oscillation->im;
        if (bdf_roots_within(order, re, im, larger(exp(re / 2), AMPLE_DAMPING)))
            break;
        ratio *= 0.9;
    }
    return ratio;
}
