#include "study/analysis/two_step.h"

#include "base/numeric.h"

#define NEAR_ZERO 1e-9 // lets nu = 0.6666666667 count as 2/3
// The stability angle is found by sampling theta, and zooming in on the best until near rounding.
enum { ANGLE_SAMPLES = 512, ANGLE_ZOOMS = 5 };
// Enough that, in following the principal root, no step is long enough to mistake it for the other.
enum { PATH_STEPS = 400 };

TwoStep two_step_filtered(double nu, double tau) {
    const double d = 1 + tau - nu;
    return (TwoStep){tau,
                     {nu * tau / d, -(1 + tau + nu * tau) / d, (1 + tau) / d},
                     {nu * tau / d, -nu * (1 + tau) / d, (1 + tau) / d}};
}

TwoStep two_step_bdf2(double tau) {
    return (TwoStep){
        tau, {tau * tau / (1 + tau), -(1 + tau), (1 + 2 * tau) / (1 + tau)}, {0, 0, 1}};
}

// The coefficient of w^q in sum_j c_j exp(w t_j), with the points at t = -1/tau, 0 and 1.
static double moment(const double c[3], double tau, int q) {
    return (c[0] * pow(-1 / tau, q) + (q == 0 ? c[1] : 0) + c[2]) / tgamma(q + 1);
}

// The coefficient of k^q y^(q) in the truncation error.
static double truncation(const TwoStep *m, int q) {
    return moment(m->alpha, m->tau, q) - moment(m->beta, m->tau, q - 1);
}

int two_step_order(const TwoStep *method) {
    return fabs(truncation(method, 2)) < NEAR_ZERO ? 2 : 1;
}

double two_step_error_constant(const TwoStep *method) {
    return truncation(method, two_step_order(method) + 1);
}

// exp(w t) satisfies the method where z = rho(w) / sigma(w) = w + a1 w^2 + a2 w^3 + a3 w^4 + ...
// The C's are the coefficients of the inverse series.
void two_step_modified_equation(const TwoStep *m, double c[3]) {
    double a[4];
    for (int q = 0; q < 4; q++) {
        a[q] = moment(m->alpha, m->tau, q + 1);
        for (int j = 0; j < q; j++)
            a[q] -= a[j] * moment(m->beta, m->tau, q - j);
    }
    c[0] = fabs(a[1]) < 16 * DBL_EPSILON ? 0 : -a[1];
    c[1] = 2 * a[1] * a[1] - a[2];
    c[2] = 5 * a[1] * (a[2] - a[1] * a[1]) - a[3];
}

// The roots of c[2] x^2 + c[1] x + c[0], without cancellation; the larger first.
static void quadratic_roots(const double complex c[3], double complex roots[2]) {
    const double complex root = csqrt(c[1] * c[1] - 4 * c[2] * c[0]);
    const double complex q = -(c[1] + (creal(conj(c[1]) * root) < 0 ? -root : root)) / 2;
    roots[0] = q / c[2];
    roots[1] = q == 0 ? 0 : c[0] / q;
}

static double radius_of(const TwoStep *m, double rho_factor, double complex sigma_factor) {
    double complex c[3], roots[2];
    for (int j = 0; j < 3; j++)
        c[j] = rho_factor * m->alpha[j] - sigma_factor * m->beta[j];
    quadratic_roots(c, roots);
    return cabs(roots[0]);
}

double two_step_radius(const TwoStep *method, double complex z) {
    return radius_of(method, 1, z);
}
double two_step_stiff_radius(const TwoStep *method) {
    return radius_of(method, 0, 1);
}

double complex two_step_locus(const TwoStep *m, double theta) {
    const double complex zeta = cexp(I * theta),
                         less_one = 2 * I * sin(theta / 2) * cexp(I * theta / 2);
    return less_one * (m->alpha[2] * zeta - m->alpha[0]) /
           ((m->beta[2] * zeta + m->beta[1]) * zeta + m->beta[0]);
}

// One root of rho is 1, so the other is alpha_0 / alpha_2.
bool two_step_is_zero_stable(const TwoStep *method) {
    const double other = method->alpha[0] / method->alpha[2];
    return other >= -1 - NEAR_ZERO && other < 1 - NEAR_ZERO;
}

static bool is_stable_somewhere_left(const TwoStep *method) {
    return two_step_is_zero_stable(method) && two_step_radius(method, -1) <= 1 &&
           two_step_stiff_radius(method) <= 1 + NEAR_ZERO;
}

// A method that is stable at one z in the left half-plane is stable in all of it, unless the
// boundary locus enters it. The locus's real part has the sign of Re(rho conj(sigma)), which is
// (1 - cos theta) (constant - of_double_angle (1 + 2 cos theta)).
bool two_step_is_a_stable(const TwoStep *m) {
    const double *a = m->alpha, *b = m->beta;
    const double constant = a[0] * b[0] + a[1] * b[1] + a[2] * b[2],
                 of_double_angle = a[2] * b[0] + a[0] * b[2];
    return is_stable_somewhere_left(m) &&
           constant - of_double_angle >= 2 * fabs(of_double_angle) - NEAR_ZERO;
}

// The widest wedge that the locus does not enter.
double two_step_stability_angle(const TwoStep *method) {
    if (two_step_is_a_stable(method))
        return 90;
    if (!is_stable_somewhere_left(method))
        return 0;
    double least = PI / 2, best = PI / 2, reach = PI / 2;
    for (int zoom = 0; zoom < ANGLE_ZOOMS; zoom++) {
        const double centre = best;
        for (int i = 1 - ANGLE_SAMPLES; i <= ANGLE_SAMPLES; i++) {
            const double theta = centre + reach * i / ANGLE_SAMPLES,
                         angle = fabs(carg(-two_step_locus(method, theta)));
            if (angle < least && theta > 0) {
                least = angle;
                best = theta;
            }
        }
        reach /= ANGLE_SAMPLES;
    }
    return least < NEAR_ZERO ? 0 : least * 180 / PI;
}

// The principal root is the one that is 1 at z = 0, so it is followed from there. The quadratic is
// solved for shift = root - 1, since subtracting 1 afterwards would lose a small error's digits.
void two_step_wave_errors(const TwoStep *m, double omega_k, double *amplitude, double *phase) {
    double complex shift = 0, roots[2];
    double angle = 0;
    for (int i = 1; i <= PATH_STEPS; i++) {
        const double complex z =
            I * (i == PATH_STEPS ? omega_k : sinh(asinh(omega_k) * i / PATH_STEPS));
        const double complex lead = m->alpha[2] - z * m->beta[2],
                             c[] = {-z, 2 * lead + m->alpha[1] - z * m->beta[1], lead};
        quadratic_roots(c, roots);
        shift = roots[cabs(roots[1] - shift) < cabs(roots[0] - shift)];
        angle = carg(1 + shift) + 2 * PI * rint((angle - carg(1 + shift)) / (2 * PI));
    }
    *amplitude =
        (creal(shift) * (2 + creal(shift)) + cimag(shift) * cimag(shift)) / (cabs(1 + shift) + 1);
    *phase = angle / omega_k - 1;
}
