#include "solver/method.h"

#include "solver/schemes/multistep.h"

extern const Scheme rkf45_scheme, leapfrog_scheme;

const char *const method_names[] = {"be", "be-filter", "bdf2", "bdf", "rkf45", "leapfrog", NULL};
const char *const control_names[] = {"fixed", "halve-double", "smooth", NULL};

const Method methods[] = {
    [METHOD_BE] = {"Backward Euler: first order, damps heavily", &multistep_scheme, CONTROL_ANY,
                   .order = 1, .solves = true},
    [METHOD_BE_FILTER] = {"Backward Euler and the time filter: second order", &multistep_scheme,
                          CONTROL_ANY, .order = 1, .filters = true, .solves = true},
    [METHOD_BDF2] = {"The two-step backward differentiation formula", &multistep_scheme,
                     CONTROL_ANY, .order = 2, .solves = true},
    [METHOD_BDF] = {"Backward differentiation, orders 1 to 5: for any problem, stiff or not",
                    &multistep_scheme, CONTROL_SMOOTH, .order = MAX_ORDER, .varies_order = true,
                    .solves = true},
    [METHOD_RKF45] = {"Runge-Kutta-Fehlberg: explicit, for problems that are not stiff",
                      &rkf45_scheme, CONTROL_SMOOTH, .order = 4},
    [METHOD_LEAPFROG] = {"Leapfrog with the Robert-Asselin filter: explicit, for waves",
                         &leapfrog_scheme, CONTROL_FIXED, .order = 1, .solves = true,
                         .default_nu = 0.1},
};
