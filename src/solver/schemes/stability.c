#include "solver/schemes/stability.h"

#include "base/numeric.h"

#include <complex.h>
#include <string.h>

// Once a mode has been damped it can no longer be seen, yet a longer step would bring it back.
enum { STEPS_REMEMBERED = 8 * STEPS_BETWEEN_LOOKS };
// Below this many radians a step, no order's instability matters.
#define LEAST_ANGLE 0.1
// The mode is believed only if the recurrence of find_eigenvalue predicts one more term this well.
#define MISFIT 0.01
// A mode that shrinks by this much a step is dying fast enough, whatever its true rate.
#define AMPLE_DAMPING 0.95
// A ceiling rises by this fraction per radian: by a sixth from one peak of the error to the next.
#define RELAXATION 0.05
// The search for a stable step shortens it by this factor at a time.
#define SEARCH_RATIO 0.9

static double inner(const Workspace *w, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < w->system->size; i++)
        sum += (a[i] * w->weight[i]) * (b[i] * w->weight[i]);
    return sum;
}

// The Newton matrix gives R = (I - gamma J)^-1, whose eigenvalues are 1 / (1 - gamma lambda). If
// one oscillation fills the highest difference v, then the numbers m_j = (v, R^j v) obey a
// recurrence of two terms, whose roots are its eigenvalues. R silences stiffer modes, and taking
// differences of the m_j silences slower ones.
static bool find_eigenvalue(Newton *newton, const double *v, double complex *lambda) {
    const Workspace *w = newton->workspace;
    double *x = memcpy(newton->correction, v, w->system->size * sizeof *x), m[5];
    double before = inner(w, v, x);
    for (int j = 0; j < 5; j++) {
        newton_matrix_solve(&newton->matrix, x);
        const double moment = inner(w, v, x);
        m[j] = moment - before;
        before = moment;
    }
    const double hankel = m[1] * m[1] - m[0] * m[2];
    const double sum = (m[1] * m[2] - m[0] * m[3]) / hankel,
                 product = (m[2] * m[2] - m[1] * m[3]) / hankel;
    const double im = sqrt(product - sum * sum / 4), misfit = m[4] - sum * m[3] + product * m[2];
    *lambda = (1 - 1 / (sum / 2 + I * im)) / fabs(newton->factored_gamma);
    return fabs(misfit) < MISFIT * im * sqrt(hankel);
}

void oscillation_look(Oscillation *oscillation, const History *history, Newton *newton, double k) {
    const bool stalled = k < 2 * oscillation->step_at_look && k > oscillation->step_at_look / 2;
    oscillation->steps_since_look = 0;
    oscillation->step_at_look = k;
    if (!stalled || history->rows < 5 || newton->factored_gamma == 0)
        return;
    double complex lambda;
    if (find_eigenvalue(newton, history_row(history, history->rows - 1), &lambda) &&
        creal(lambda) < 0 && k * fabs(cimag(lambda)) > LEAST_ANGLE) {
        for (int order = 0; order <= MAX_ORDER && oscillation->steps_left == 0; order++)
            oscillation->ceiling[order] = INFINITY;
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

// The error estimate swings with the oscillation. A step size that followed it would pump the
// oscillation, as one pumps a swing. So it stays under a ceiling, which rises only slowly.
void oscillation_note_ideal(Oscillation *oscillation, int order, double k, double ideal_step) {
    double *ceiling = &oscillation->ceiling[order];
    *ceiling = smaller(ideal_step, *ceiling * (1 + RELAXATION * k * fabs(oscillation->im)));
}

// A step is stable enough if it damps the mode at half its true rate, or by AMPLE_DAMPING.
double oscillation_limit(const Oscillation *oscillation, int order, double k, double ratio) {
    ratio = smaller(ratio, oscillation->ceiling[order] / k);
    while (order > 2 && ratio * k * fabs(oscillation->im) > LEAST_ANGLE) {
        double re = ratio * k * oscillation->re, im = ratio * k * oscillation->im;
        if (bdf_roots_within(order, re, im, larger(exp(re / 2), AMPLE_DAMPING)))
            break;
        ratio *= SEARCH_RATIO;
    }
    return ratio;
}
