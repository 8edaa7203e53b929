// For lgamma_r, in glibc and in macOS; lgamma writes to a global.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#ifndef _REENTRANT
#define _REENTRANT // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#endif

#include "code/special.h"

#include "base/numeric.h"

#include <gsl/gsl_sf_exp.h>
#include <gsl/gsl_sf_psi.h>

double log_gamma(double x) {
    int sign;
    return lgamma_r(x, &sign);
}

// GSL reports an error at a pole, so it is given only x > 0. The reflection formula does the rest.
double digamma(double x) {
    if (!isfinite(x) || (x <= 0 && x == floor(x)))
        return x > 0 ? x : NAN;
    return x > 0 ? gsl_sf_psi(x) : gsl_sf_psi(1 - x) - PI / tan(PI * (x - rint(x)));
}

double exprel(double x) {
    return x == 0 ? 1 : x == INFINITY ? x : expm1(x) / x;
}

double exprel_slope(double x) {
    if (fabs(x) < 1)
        return exprel(x) - gsl_sf_exprel_2(x) / 2;
    return isinf(x) ? larger(x, 0) : (exp(x) * (1 - 1 / x) + 1 / x) / x;
}
