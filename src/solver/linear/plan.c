#include "solver/linear/plan.h"

#include "base/numeric.h"
#include "code/ordering.h"

const char *const linear_names[] = {"auto", "dense", "banded", "sparse", "unrolled", NULL};

enum {
    ALWAYS_DENSE = 12, // states: no structure repays its bookkeeping
    SMALL_DENSE = 32,  // states: a band repays it, a general pattern does not
    WIDEST_BAND = 32,  // beyond this, KLU's ordering saves more than its indexing costs
};
#define FULL_FRACTION 0.25 // with more nonzeros than this, the factors fill in completely

static void measure_band(LinearPlan *plan) {
    const Pattern *pattern = &plan->pattern;
    plan->lower = plan->upper = 0;
    for (size_t row = 0; row < pattern->size; row++) {
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++) {
            size_t i = plan->position[row], j = plan->position[pattern->column[e]];
            if (i > j)
                plan->lower = size_max(plan->lower, i - j);
            else
                plan->upper = size_max(plan->upper, j - i);
        }
    }
}

static void find_band(Arena *arena, LinearPlan *plan) {
    uint32_t *natural = NEW(arena, uint32_t, plan->pattern.size);
    for (uint32_t i = 0; i < plan->pattern.size; i++)
        natural[i] = i;
    plan->position = natural;
    measure_band(plan);
    if (plan->lower + plan->upper <= 2) // no reordering is worth it for three diagonals
        return;
    LinearPlan reordered = *plan;
    reordered.position = narrow_ordering(arena, &plan->pattern);
    measure_band(&reordered);
    if (reordered.lower + reordered.upper < plan->lower + plan->upper)
        *plan = reordered;
}

static LinearKind choose(Arena *arena, LinearPlan *plan) {
    const size_t n = plan->pattern.size;
    if (n <= ALWAYS_DENSE ||
        (double)pattern_entries(&plan->pattern) > FULL_FRACTION * (double)n * (double)n + (double)n)
        return LINEAR_DENSE;
    find_band(arena, plan);
    // A band much wider than a third of the matrix saves little over all of it.
    if (plan->lower + plan->upper <= size_min(WIDEST_BAND, n / 3))
        return LINEAR_BANDED;
    return n <= SMALL_DENSE ? LINEAR_DENSE : LINEAR_SPARSE;
}

LinearPlan *linear_plan(Arena *arena, Place place, const Pattern *pattern, LinearKind wanted) {
    LinearPlan *plan = NEW(arena, LinearPlan, 1);
    plan->pattern = *pattern;
    plan->kind = wanted == LINEAR_AUTO ? choose(arena, plan) : wanted;
    if (wanted == LINEAR_BANDED)
        find_band(arena, plan);

    size_t width = plan->kind == LINEAR_DENSE    ? pattern->size
                   : plan->kind == LINEAR_BANDED ? 2 * plan->lower + plan->upper + 1
                                                 : 0;
    double entries = (double)pattern->size * (double)width;
    if (entries > MAX_MATRIX_ENTRIES)
        refuse(arena, place,
               "a %s matrix for these %zu states needs %.3g GB, past the limit of %.3g GB\nuse "
               "linear_solver = \"%s\"",
               linear_names[plan->kind], pattern->size, entries * 8e-9, MAX_MATRIX_ENTRIES * 8e-9,
               wanted == LINEAR_AUTO ? "sparse" : "auto");
    return plan;
}
