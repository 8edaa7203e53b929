// How an attempt, a step or a run turned out: what it cost, and why it failed if it did.
#ifndef SOLVER_SYSTEM_OUTCOME_H
#define SOLVER_SYSTEM_OUTCOME_H

#include <stdbool.h>

#include <stddef.h>
#include <stdint.h>

// WAITING means that an attempt has been left to a vector lane. Call again once it has been served.
typedef enum { DONE, FAILED, WAITING } Outcome;

typedef enum {
    METHOD_BE,
    METHOD_BE_FILTER,
    METHOD_BDF2,
    METHOD_BDF,
    METHOD_RKF45,
    METHOD_LEAPFROG,
    METHOD_RODAS5P,
    METHOD_DOP853,
    METHOD_AUTO,
    METHOD_COUNT
} MethodId;

typedef struct {
    uint64_t steps, rejected, rhs_evals, jacobians, factorizations;
    uint64_t steps_by[METHOD_COUNT];
    double library_operations; // in the linear solvers that are not written out
    const char *linear_solver; // the last one used, or NULL
} Work;

static inline void work_add(Work *total, const Work *part) {
    total->steps += part->steps;
    total->rejected += part->rejected;
    total->rhs_evals += part->rhs_evals;
    total->jacobians += part->jacobians;
    total->factorizations += part->factorizations;
    for (size_t i = 0; i < METHOD_COUNT; i++)
        total->steps_by[i] += part->steps_by[i];
    if (part->linear_solver)
        total->linear_solver = part->linear_solver;
}

// Why one attempt at a step was rejected. A smaller step may cure any but the last.
typedef enum {
    REJECT_NONE,
    REJECT_ERROR,      // the error estimate is over the tolerance
    REJECT_NOT_FINITE, // f is NaN or infinite at (trial_t, trial_y)
    REJECT_OVERFLOW,   // the new state is not finite
    REJECT_SINGULAR,   // the Newton matrix
    REJECT_NEWTON,     // the iteration does not converge
    REJECT_MEMORY,
} Rejection;

// Why the run ended.
typedef enum {
    FAILURE_NONE,
    FAILURE_START,     // f has no value where the run starts or restarts
    FAILURE_NO_ROOT,   // of the algebraic equations, there
    FAILURE_STEP,      // a step that may not shrink was rejected
    FAILURE_UNDERFLOW, // the step fell below the resolution of time
    FAILURE_MIN_STEP,
    FAILURE_MAX_STEPS,
    FAILURE_TOLERANCE, // finer than the rounding of the state
    FAILURE_PILE_UP,   // of event `culprit`
    FAILURE_REPEATS,   // too many of event `culprit` in one instant
    FAILURE_PENDING,   // too many firings; the last is of event `culprit`
    FAILURE_DELAY,     // of event `culprit` is negative or NaN
    FAILURE_PRIORITY,  // of event `culprit` is NaN
    FAILURE_CHATTER,   // of switch `culprit`
    FAILURE_AMBIGUOUS, // the motion along switch `culprit` is not unique
    FAILURE_TABLE,     // a column or a condition reads one outside its rows
    FAILURE_ASSIGNMENT // event `culprit` assigns a value that is not finite
} Cause;

typedef struct {
    Cause cause;
    Rejection rejection; // of the last attempt
    double step;
    size_t state; // the one most at fault
    size_t culprit;
    double trial_t;
    double *trial_y;
} Failure;

#endif
