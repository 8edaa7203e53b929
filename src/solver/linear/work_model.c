#include "solver/linear/work_model.h"

// Limits for the unrolled solver. Writing it costs as much as some hundred runs of it, and once it
// outgrows the caches the libraries' loops catch up.
enum { MOST_STATES_UNROLLED = 200, MOST_PRODUCTS_UNROLLED = 30000 };
// A larger system is counted only to choose between dense and sparse, and a thin one is sparse.
enum { MOST_STATES_COUNTED = 600 };
#define THIN_FRACTION 0.03
// Factors fuller than this fraction are solved faster by GSL than by KLU.
#define DENSE_FRACTION 0.55
// rodas5p takes a third of bdf's steps, but factorises in each, which bdf seldom does. It loses
// once that costs as much as this many stages.
#define MOST_STAGES_PER_FACTORISATION 6
// The stages of a step, each of which evaluates f; those of the implicit methods solve as well.
// Those of bdf are its Newton iterations, on average.
enum { DOP853_STAGES = 12, RODAS_STAGES = 9 };
#define BDF_STAGES 1.5
enum { BDF_STEPS_PER_FACTORISATION = 8 };
// A step's other operations for each state, allowing for what vector instructions save.
enum { DOP853_COMBINING = 50, RODAS_COMBINING = 40, BDF_COMBINING = 60 };

// Rough prices for what the lengths of the programs leave out: the control of a step, combining
// the stages, and a call of a function such as exp.
enum { OPERATIONS_PER_STEP = 500, OPERATIONS_PER_STATE_AND_STAGE = 8, OPERATIONS_PER_CALL = 40 };

static double density(const Pattern *pattern) {
    return (double)pattern_entries(pattern) / ((double)pattern->size * (double)pattern->size);
}

bool work_is_worth_counting(const Pattern *pattern) {
    return pattern->size <= MOST_STATES_UNROLLED ||
           (pattern->size <= MOST_STATES_COUNTED && density(pattern) > THIN_FRACTION);
}

static LinearKind fastest_solver(const Elimination *elimination) {
    if (elimination->factors.size <= MOST_STATES_UNROLLED &&
        elimination->products <= MOST_PRODUCTS_UNROLLED)
        return LINEAR_UNROLLED;
    return density(&elimination->factors) > DENSE_FRACTION ? LINEAR_DENSE : LINEAR_SPARSE;
}

WorkChoice work_choose(const SystemCode *system, const Elimination *elimination) {
    const double n = (double)system->size, f = (double)system->rhs->length;
    const double solve =
        (double)pattern_entries(elimination ? &elimination->factors : &system->pattern);
    const double factor =
        (double)(system->jacobian->length + (elimination ? elimination->products : 0));
    const double dop853_step = DOP853_STAGES * f + DOP853_COMBINING * n,
                 rodas5p_step = RODAS_STAGES * (f + solve) + factor + RODAS_COMBINING * n,
                 bdf_step = BDF_STAGES * (f + solve) + factor / BDF_STEPS_PER_FACTORISATION +
                            BDF_COMBINING * n;
    const LinearKind solver = elimination ? fastest_solver(elimination) : LINEAR_AUTO;
    const bool is_unrolled = solver == LINEAR_UNROLLED; // the libraries count their own work
    return (WorkChoice){.linear_solver = solver,
                        .suits_rodas5p =
                            is_unrolled && factor <= MOST_STAGES_PER_FACTORISATION * (f + solve),
                        .rodas5p_cost = rodas5p_step / dop853_step,
                        .bdf_cost = bdf_step / dop853_step,
                        .solve = is_unrolled ? solve : 0,
                        .factor = is_unrolled ? factor : (double)system->jacobian->length};
}

double work_operations(const SystemCode *system, const WorkChoice *choice, const Work *work) {
    const double evaluations = (double)work->rhs_evals,
                 attempts = (double)(work->steps + work->rejected);
    const double explicit_fraction =
        (double)(work->steps_by[METHOD_DOP853] + work->steps_by[METHOD_RKF45]) /
        ((double)work->steps + 1);
    const size_t stage = system->rhs->length + OPERATIONS_PER_CALL * system->rhs->calls +
                         OPERATIONS_PER_STATE_AND_STAGE * system->size;
    return evaluations * ((double)stage + (1 - explicit_fraction) * choice->solve) +
           (double)work->factorizations * choice->factor + attempts * OPERATIONS_PER_STEP +
           work->library_operations;
}
