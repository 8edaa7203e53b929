#include "solver/methods.h"

#include "solver/schemes/multistep.h"

extern const Scheme rkf45_scheme, leapfrog_scheme, rodas5p_scheme, dop853_scheme, auto_scheme;
extern const Control fixed_control, halve_double_control, adaptive_control;

const char *const method_names[] = {"be",       "be-filter", "bdf2",   "bdf",  "rkf45",
                                    "leapfrog", "rodas5p",   "dop853", "auto", NULL};
const char *const control_names[] = {"fixed", "halve-double", "smooth", NULL};
const Control *const controls[] = {&fixed_control, &halve_double_control, &adaptive_control};

const Method methods[] = {
    {METHOD_BE, "Backward Euler: first order, damps heavily", &multistep_scheme, .order = 1,
     .solves = true},
    {METHOD_BE_FILTER, "Backward Euler and the time filter: second order", &multistep_scheme,
     .order = 1, .filters = true, .solves = true},
    {METHOD_BDF2, "The two-step backward differentiation formula", &multistep_scheme, .order = 2,
     .solves = true},
    {METHOD_BDF, "Backward differentiation, orders 1 to 5: for large stiff problems",
     &multistep_scheme, &adaptive_control, .order = MAX_ORDER, .varies_order = true,
     .solves = true},
    {METHOD_RKF45, "Runge-Kutta-Fehlberg: explicit, for problems that are not stiff", &rkf45_scheme,
     &adaptive_control, .order = 4},
    {METHOD_LEAPFROG, "Explicit midpoint rule, Robert-Asselin filtered: for waves; not symplectic",
     &leapfrog_scheme, &fixed_control, .order = 1, .solves = true, .default_nu = 0.1},
    {METHOD_RODAS5P, "Steinebach's Rosenbrock method: fifth order, for stiff problems",
     &rodas5p_scheme, &adaptive_control, .order = 5, .solves = true, .takes_long_steps = true},
    {METHOD_DOP853, "Dormand and Prince's method: eighth order, for problems that are not stiff",
     &dop853_scheme, &adaptive_control, .order = 8, .takes_long_steps = true},
    {METHOD_AUTO, "dop853, and rodas5p or bdf for as long as the problem is stiff", &auto_scheme,
     &adaptive_control, .order = MAX_ORDER, .varies_order = true, .solves = true,
     .takes_long_steps = true},
};
