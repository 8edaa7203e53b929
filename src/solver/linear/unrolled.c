// The factors are (I - L) D (I - U). Keeping L and U with those signs leaves only additions, and
// keeping D apart takes its multiplications out of the chain of dependent operations.
#include "solver/linear/unrolled.h"

// Two tests decide whether a pivot can be used. Each lets six digits be lost, which leaves ten.
// Neither depends on the units of the states, as a test of the multipliers' size would.

// A pivot starts as 1 - gamma J_ii, and must not cancel to below this. That of a constraint has no
// 1 in it, and must keep this fraction of its starting size.
#define LEAST_PIVOT 1e-6
// The products subtracted from it must not be this much larger than both its start and its end.
#define MOST_GROWTH 1e6

typedef struct {
    Kernel k;
    const Pattern *pattern;
    const Elimination *elimination;
    LinearOperands operands;
    Ref factors;        // by entry; on the diagonal, the inverse of the pivot
    uint32_t *diagonal; // by row: its entry
    uint32_t *entry_at; // by column: its entry in the current row
    bool *is_set;       // by column: whether that entry has a value yet

    Ref breakdown, pivot_sum, start_size, products_size, least_pivot, inverse_growth;
} Writer;

static Ref entry(const Writer *w, size_t e) {
    return element_of(w->factors, e);
}

// Off the diagonal, the entries are kept with their signs reversed.
static void load_row(Writer *w, size_t row) {
    Kernel *k = &w->k;
    const Pattern *factors = &w->elimination->factors, *pattern = w->pattern;
    const uint32_t state = w->elimination->state_at[row];
    const bool is_constraint = row_is_algebraic(pattern, state);
    const Ref identity = scalar_at(is_constraint ? REGISTER_ZERO : REGISTER_ONE),
              gamma = is_constraint ? scalar_at(REGISTER_ONE) : w->operands.gamma;
    for (uint32_t e = factors->row_start[row]; e < factors->row_start[row + 1]; e++) {
        w->entry_at[factors->column[e]] = e;
        w->is_set[factors->column[e]] = false;
    }
    w->diagonal[row] = w->entry_at[row];
    for (size_t e = pattern->row_start[state]; e < pattern->row_start[state + 1]; e++) {
        const uint32_t column = w->elimination->position[pattern->column[e]];
        const Ref slope = element_of(w->operands.jacobian, e);
        kernel_once(k);
        kernel_set(k, entry(w, w->entry_at[column]),
                   column == row ? kernel_apply(k, OP_MUL_FROM, gamma, slope, identity)
                                 : kernel_multiply(k, gamma, slope));
        w->is_set[column] = true;
    }
    if (!w->is_set[row])
        kernel_set(k, entry(w, w->diagonal[row]), identity);
}

static void update_pivot(Writer *w, Ref pivot, Ref lower, Ref upper, bool is_first) {
    Kernel *k = &w->k;
    if (is_first)
        kernel_set(k, w->start_size, kernel_unary(k, OP_ABS, pivot));
    const Ref product = kernel_multiply(k, lower, upper), size = kernel_unary(k, OP_ABS, product);
    kernel_set(k, w->products_size, is_first ? size : kernel_add(k, w->products_size, size));
    kernel_set(k, pivot, kernel_subtract(k, pivot, product));
}

// Takes out the entries left of the diagonal. Returns how many products change the pivot.
static size_t reduce_row(Writer *w, size_t row) {
    Kernel *k = &w->k;
    const Pattern *factors = &w->elimination->factors;
    size_t updates = 0;
    for (size_t e = factors->row_start[row]; e < w->diagonal[row]; e++) {
        const uint32_t above = factors->column[e];
        for (size_t u = w->diagonal[above] + 1; u < factors->row_start[above + 1]; u++) {
            const uint32_t column = factors->column[u];
            const Ref to = entry(w, w->entry_at[column]);
            kernel_once(k);
            if (column == row)
                update_pivot(w, to, entry(w, e), entry(w, u), updates++ == 0);
            else
                kernel_set(k, to,
                           w->is_set[column] ? kernel_multiply_add(k, entry(w, e), entry(w, u), to)
                                             : kernel_multiply(k, entry(w, e), entry(w, u)));
            w->is_set[column] = true;
        }
        kernel_set(k, entry(w, e), kernel_multiply(k, entry(w, e), entry(w, w->diagonal[above])));
    }
    return updates;
}

// The breakdown is the size that the two tests need of the pivot, over the size that it has.
static void invert_pivot(Writer *w, size_t row, size_t updates) {
    Kernel *k = &w->k;
    const Ref pivot = entry(w, w->diagonal[row]);
    kernel_once(k);
    kernel_set(k, w->pivot_sum, kernel_add(k, w->pivot_sum, pivot));
    kernel_set(k, pivot, kernel_binary(k, OP_DIVIDE, scalar_at(REGISTER_ONE), pivot));
    Ref needed = w->least_pivot;
    if (row_is_algebraic(w->pattern, w->elimination->state_at[row]))
        needed = updates > 0 ? kernel_multiply(k, needed, w->start_size) : scalar_at(REGISTER_ZERO);
    if (updates > 1) // a single product cannot far exceed both the start and the end
        needed = kernel_binary(
            k, OP_LARGER,
            kernel_apply(k, OP_MUL_SUB, w->products_size, w->inverse_growth, w->start_size),
            needed);
    kernel_set(k, w->breakdown,
               kernel_binary(k, OP_LARGER,
                             kernel_multiply(k, needed, kernel_unary(k, OP_ABS, pivot)),
                             w->breakdown));
    for (size_t e = w->diagonal[row] + 1; e < w->elimination->factors.row_start[row + 1]; e++)
        kernel_set(k, entry(w, e), kernel_multiply(k, entry(w, e), pivot));
}

static Program write_factorisation(Writer *w) {
    Kernel *k = &w->k;
    const Ref zero = scalar_at(REGISTER_ZERO);
    kernel_once(k);
    kernel_set(k, w->breakdown, zero);
    kernel_set(k, w->pivot_sum, zero);
    for (size_t row = 0; row < w->pattern->size; row++) {
        load_row(w, row);
        invert_pivot(w, row, reduce_row(w, row));
    }
    // An infinite pivot would give a zero correction, which looks converged. This makes it NaN.
    kernel_set(k, w->breakdown, kernel_multiply_add(k, zero, w->pivot_sum, w->breakdown));
    return kernel_finish(k, NULL);
}

static Ref unknown(const Writer *w, size_t position) {
    return element_of(w->operands.x, w->elimination->state_at[position]);
}

static void add_product(Writer *w, size_t row, size_t e) {
    Kernel *k = &w->k;
    const Ref x = unknown(w, row);
    kernel_set(
        k, x,
        kernel_multiply_add(k, entry(w, e), unknown(w, w->elimination->factors.column[e]), x));
}

// Each sum takes its newest unknown last, so that the processor need not wait for it to begin.
static Program write_solve(Writer *w) {
    const Pattern *factors = &w->elimination->factors;
    for (size_t row = 0; row < factors->size; row++) {
        kernel_once(&w->k);
        for (size_t e = factors->row_start[row]; e < w->diagonal[row]; e++)
            add_product(w, row, e);
    }
    for (size_t row = factors->size; row-- > 0;) {
        kernel_once(&w->k);
        kernel_set(&w->k, unknown(w, row),
                   kernel_multiply(&w->k, unknown(w, row), entry(w, w->diagonal[row])));
        for (size_t e = factors->row_start[row + 1]; --e > w->diagonal[row];)
            add_product(w, row, e);
    }
    return kernel_finish(&w->k, NULL);
}

Unrolled *unrolled_create(RegisterFile *file, const Pattern *pattern,
                          const Elimination *elimination, LinearOperands operands) {
    Arena *arena = file->arena;
    Writer w = {kernel_create(file),
                pattern,
                elimination,
                operands,
                .diagonal = NEW(arena, uint32_t, pattern->size),
                .entry_at = NEW(arena, uint32_t, pattern->size),
                .is_set = NEW(arena, bool, pattern->size)};
    w.factors = kernel_vector(&w.k, pattern_entries(&elimination->factors));
    w.breakdown = kernel_scalar(&w.k);
    w.pivot_sum = kernel_scalar(&w.k);
    w.start_size = kernel_scalar(&w.k);
    w.products_size = kernel_scalar(&w.k);
    w.least_pivot = kernel_constant(&w.k, LEAST_PIVOT);
    w.inverse_growth = kernel_constant(&w.k, 1 / MOST_GROWTH);

    Unrolled *unrolled = NEW(arena, Unrolled, 1);
    *unrolled = (Unrolled){.operands = operands, .breakdown = w.breakdown};
    unrolled->factor = write_factorisation(&w);
    unrolled->solve = write_solve(&w);
    return unrolled;
}
