#include "solver/work_model.h"

// Writing out takes some hundred times as long as one run of what is written, and the libraries'
// loops gain on it as it outgrows the caches.
enum { MOST_STATES_UNROLLED = 200, MOST_PRODUCTS_UNROLLED = 30000 };
// Beyond that, counting can only tell dense from sparse, and a thin pattern is sparse anyway.
enum { MOST_STATES_COUNTED = 600 };
#define THIN_SHARE 0.03
// Factors fuller than this share are solved faster by GSL than by KLU.
#define DENSE_SHARE 0.55
// rodas5p takes a third of bdf's steps, but factorises in each, where bdf does in one of eight.
// It loses once that costs as much as this many stages.
#define MOST_STAGES_PER_FACTORISATION 6
// Operations for each state, outside f and the solves, as vectors make them in effect.
enum { DOP853_COMBINING = 50, RODAS_COMBINING = 40, BDF_COMBINING = 60 };

enum { OPERATIONS_PER_STEP = 500, OPERATIONS_PER_STATE_AND_STAGE = 8, OPERATIONS_PER_CALL = 40 };

static double share_of_square(const Pattern *pattern) {
    return (double)pattern_entries(pattern) / ((double)pattern->size * (double)pattern->size);
}

bool work_is_worth_counting(const Pattern *pattern) {
    return pattern->size <= MOST_STATES_UNROLLED ||
           (pattern->size <= MOST_STATES_COUNTED && share_of_square(pattern) > THIN_SHARE);
}

static LinearKind fastest_solver(const Elimination *elimination) {
    if (elimination->factors.size <= MOST_STATES_UNROLLED &&
        elimination->products <= MOST_PRODUCTS_UNROLLED)
        return LINEAR_UNROLLED;
    return share_of_square(&elimination->factors) > DENSE_SHARE ? LINEAR_DENSE : LINEAR_SPARSE;
}

WorkChoice work_choose(const SystemCode *system, const Elimination *elimination) {
    const double n = (double)system->size, f = (double)system->rhs->length;
    const double solve =
        (double)pattern_entries(elimination ? &elimination->factors : &system->pattern);
    const double factor =
        (double)(system->jacobian->length + (elimination ? elimination->products : 0));
    const double dop853_step = 12 * f + DOP853_COMBINING * n;
    WorkChoice choice = {
        elimination ? fastest_solver(elimination) : LINEAR_AUTO,
        .rodas5p_cost = (9 * (f + solve) + factor + RODAS_COMBINING * n) / dop853_step,
        .bdf_cost = (1.5 * (f + solve) + factor / 8 + BDF_COMBINING * n) / dop853_step};
    choice.solve = choice.linear_solver == LINEAR_UNROLLED ? solve : 0;
    choice.factor =
        choice.linear_solver == LINEAR_UNROLLED ? factor : (double)system->jacobian->length;
    choice.suits_rodas5p = choice.linear_solver == LINEAR_UNROLLED &&
                           factor <= MOST_STAGES_PER_FACTORISATION * (f + solve);
    return choice;
}

double work_operations(const SystemCode *system, const WorkChoice *choice, const Work *work) {
    const double evaluations = (double)work->rhs_evals,
                 attempts = (double)(work->steps + work->rejected);
    const double explicit_share =
        (double)(work->steps_by[METHOD_DOP853] + work->steps_by[METHOD_RKF45]) /
        ((double)work->steps + 1);
    const size_t stage = system->rhs->length + OPERATIONS_PER_CALL * system->rhs->calls +
                         OPERATIONS_PER_STATE_AND_STAGE * system->size;
    return evaluations * ((double)stage + (1 - explicit_share) * choice->solve) +
           (double)work->factorizations * choice->factor + attempts * OPERATIONS_PER_STEP +
           work->library_operations;
}
