// A linear two-step method, and what follows from its coefficients:
//
//     sum_j alpha_j y_{n-1+j} = k_n sum_j beta_j f_{n-1+j},    j = 0, 1, 2
//
// On y' = lambda y each step multiplies by a root of rho - z sigma, where z = k lambda, and rho and
// sigma are the polynomials with coefficients alpha and beta. Every step ratio k_n/k_{n-1} is tau.
#ifndef STUDY_ANALYSIS_TWO_STEP_H
#define STUDY_ANALYSIS_TWO_STEP_H

#include <complex.h>
#include <stdbool.h>

typedef struct {
    double tau;
    double alpha[3], beta[3];
} TwoStep;

// Backward Euler and its filter; nu must not be 1 + tau.
TwoStep two_step_filtered(double nu, double tau);
TwoStep two_step_bdf2(double tau);

int two_step_order(const TwoStep *method);
double two_step_error_constant(const TwoStep *method);
// c[0..2] = C1, C2, C3 of the modified equation  u' = lambda (1 + C1 z + C2 z^2 + C3 z^3) u.
void two_step_modified_equation(const TwoStep *method, double c[3]);

// The size of the larger root at z, and as z goes to infinity.
double two_step_radius(const TwoStep *method, double complex z);
double two_step_stiff_radius(const TwoStep *method);
// The z at which a root is exp(i theta).
double complex two_step_locus(const TwoStep *method, double theta);
bool two_step_is_zero_stable(const TwoStep *method);
bool two_step_is_a_stable(const TwoStep *method);
// In degrees, about the negative real axis.
double two_step_stability_angle(const TwoStep *method);

// The relative errors of one step on y' = i omega y: |r| - 1 and arg(r) / (omega k) - 1, where r is
// the principal root.
void two_step_wave_errors(const TwoStep *method, double omega_k, double *amplitude, double *phase);

#endif
