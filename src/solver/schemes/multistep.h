// be, be-filter, bdf2 and bdf as one scheme. With P the polynomial through the last p + 1 points
// and a_p = 1/psi_0 + ... + 1/psi_{p-1}, BDF of order p solves
//
//     P'(t_{n+1}) + a_p (y* - P(t_{n+1})) = f(t_{n+1}, y*).
//
// P is the first guess and the interpolant. The deviation y* - P measures the error. With p = 1
// this is backward Euler, and the paper's filter (filter.h) removes a part of the deviation.
#ifndef SOLVER_SCHEMES_MULTISTEP_H
#define SOLVER_SCHEMES_MULTISTEP_H

#include "solver/newton/equation.h"
#include "solver/schemes/order.h"
#include "solver/schemes/scheme.h"

typedef struct {
    Workspace *workspace;
    History history; // its first row is the current state
    Newton newton;
    OrderChoice choice;

    // Of the last attempt:
    double *predicted, *deviation, *candidate;
    bool filtered;

    double *trend;                    // of the deviation, TREND_ROWS by state
    double filter_weight, weight_tau; // the last one computed, and its step ratio
} Multistep;

// Its `self` is a Multistep. Leapfrog takes its first step with it, and shares its history.
extern const Scheme multistep_scheme;

#endif
