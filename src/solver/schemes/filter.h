// Guzel and Layton's time filter.
//
// Backward Euler gives y*. With tau = k_n / k_{n-1}, the filter takes out part of its curvature:
//
//     kappa   = 2/(1+tau) y* - 2 y_n + 2 tau/(1+tau) y_{n-1}
//     y_{n+1} = y* - (nu/2) kappa
//
// If P is the line through y_{n-1} and y_n, then kappa = 2/(1+tau) (y* - P(t_{n+1})). multistep.c
// has P already, as its first guess at y*, so the filter is one line, with the weight nu/(1+tau).
#ifndef SOLVER_SCHEMES_FILTER_H
#define SOLVER_SCHEMES_FILTER_H

#include "solver/system/settings.h"

static inline double filter_apply(double y_star, double predicted, double weight) {
    return y_star - weight * (y_star - predicted);
}

// The one nu that gives second order: 2/3 at a constant step.
static inline double nu_second_order(double tau) {
    return tau * (1 + tau) / (1 + 2 * tau);
}

// The largest nu that is A-stable while steps grow by tau >= 1: the smaller root of
// 2 (1 + tau - tau nu)^2 = (1 + tau + tau nu)(1 + tau - nu). The paper's bound is too generous.
static inline double nu_stability_bound(double tau) {
    double a = tau * (2 * tau + 1), b = 5 * tau - 1;
    return 2 * (1 + tau) / (b + sqrt(b * b - 4 * a));
}

static inline double filter_nu(const Filter *filter, double tau) {
    if (filter->rule == NU_GIVEN)
        return filter->nu;
    return filter->rule == NU_A_STABLE && tau > 1 ? nu_stability_bound(tau) : nu_second_order(tau);
}

// The fraction of y* - P that the filter removes. Each pass leaves 1 - nu/(1+tau) of the curvature.
static inline double filter_weight(const Filter *filter, double tau) {
    double one_pass = filter_nu(filter, tau) / (1 + tau), weight = 0;
    for (int pass = 0; pass < filter->passes; pass++)
        weight += one_pass * (1 - weight);
    return weight;
}

// A nu that was typed to ten digits counts as the second-order one.
static inline int filter_order(const Filter *filter, double tau) {
    return fabs(filter_weight(filter, tau) * (1 + tau) / nu_second_order(tau) - 1) < 1e-9 ? 2 : 1;
}

#endif
