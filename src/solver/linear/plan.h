// Which linear solver suits a pattern, decided once and shared by every run of a model.
#ifndef SOLVER_LINEAR_PLAN_H
#define SOLVER_LINEAR_PLAN_H

#include "base/arena.h"
#include "solver/linear/unrolled.h"

typedef enum {
    LINEAR_AUTO,
    LINEAR_DENSE,
    LINEAR_BANDED,
    LINEAR_SPARSE,
    LINEAR_UNROLLED,
    LINEAR_KIND_COUNT
} LinearKind;
extern const char *const linear_names[LINEAR_KIND_COUNT + 1];

// 800 MB: a dense matrix of 10,000 states.
#define MAX_MATRIX_ENTRIES 1e8

typedef struct LinearPlan {
    LinearKind kind;          // dense, banded or sparse
    const Unrolled *unrolled; // if not NULL, `kind` serves only where its pivots fail
    Pattern pattern;
    // For a band: where each state stands in it, and its width on each side of the diagonal.
    const uint32_t *position;
    size_t lower, upper;
} LinearPlan;

// A plan for one of the libraries' solvers. Refuses, at `place`, a matrix past the limit.
LinearPlan *linear_plan(Arena *arena, Place place, const Pattern *pattern, LinearKind wanted);

static inline LinearKind linear_plan_kind(const LinearPlan *plan) {
    return plan->unrolled ? LINEAR_UNROLLED : plan->kind;
}

#endif
