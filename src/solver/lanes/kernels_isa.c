#include "solver/lanes/kernels.h"

#include "solver/newton/equation.h"
#include "solver/schemes/trend.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

typedef double Vector __attribute__((vector_size(8 * ISA_WIDTH)));
typedef int64_t Mask __attribute__((vector_size(8 * ISA_WIDTH)));
enum { VECTORS = LANES / ISA_WIDTH };

// Vector v of row i.
#define AT(rows, i) (((Vector *)(rows))[(i)*VECTORS + v])
#define MASK_AT(rows, i) (((Mask *)(rows))[(i)*VECTORS + v])

HOT_INLINE Vector all(double x) {
    return x - (Vector){0};
}
HOT_INLINE Vector magnitude(Vector x) {
    return (Vector)((Mask)x & INT64_MAX);
}
HOT_INLINE Vector choose(Mask where, Vector a, Vector b) {
    return (Vector)(((Mask)a & where) | ((Mask)b & ~where));
}

// 1/x to an eighth, for x > 0: enough for a weight, and a division would cost 16 multiplications.
HOT_INLINE Vector rough_inverse(Vector x) {
    return (Vector)(0x7FDE623822FC16E6 - (Mask)x);
}

HOT_INLINE bool any(Mask mask) {
#if defined(__x86_64__) && ISA_WIDTH == 8
    return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#elif defined(__x86_64__) && ISA_WIDTH == 4
    return _mm256_movemask_pd((__m256d)mask);
#else
    int64_t bits = 0;
    for (int i = 0; i < ISA_WIDTH; i++)
        bits |= mask[i];
    return bits;
#endif
}

HOT_INLINE void exchange(Mask where, Vector *a, Vector *b) {
    Vector kept = *a;
    *a = choose(where, *b, *a);
    *b = choose(where, kept, *b);
}

HOT_INLINE Vector forecast(const double *trend, size_t v, Vector predicted) {
    Vector sum = AT(trend, 0);
    for (size_t j = 1; j < TREND_ROWS; j++)
        sum += AT(trend, j);
    return choose(magnitude(AT(trend, TREND_ROWS - 1)) <= SMOOTH_TREND * magnitude(predicted), sum,
                  all(0));
}

HOT_INLINE void enter_trend(double *trend, size_t v, Vector difference) {
    for (size_t j = 0; j < TREND_ROWS; j++) {
        const Vector old = AT(trend, j);
        AT(trend, j) = difference;
        difference -= old;
    }
}

static void predict(Lanes *lanes, const Spacing *spacing, Guess guess) {
    const Lanes l = *lanes;
    const size_t n = l.system->size;
    const double beta = spacing->beta[1], base_weight = spacing->base_weight[1];
    double *y = l.system->y;
    for (size_t v = 0; v < l.count / ISA_WIDTH; v++) {
        MASK_AT(l.iterating, 0) = ~MASK_AT(l.troubled, 0);
        for (size_t i = 0; i < n; i++) {
            Vector state = AT(l.state, i), difference = AT(l.difference, i),
                   predicted = state + beta * difference;
            AT(l.predicted, i) = predicted;
            AT(l.base, i) = state + base_weight * difference;
            if (guess == GUESS_CORRECTED)
                predicted += forecast(l.trend + i * TREND_ROWS * LANES, v, predicted);
            AT(y, i) = guess == GUESS_STATE ? state : predicted;
        }
    }
}

// Each row below the pivot's takes its place in the lanes where it is larger. That ends with the
// largest on top, as partial pivoting does, and needs no indices.
HOT_INLINE bool pivot(size_t n, size_t j, Vector a[SMALL_SIZE][SMALL_SIZE], int64_t *swaps,
                      size_t v) {
    bool swapped = false;
    UNROLLED
    for (size_t i = j + 1; i < n; i++) {
        Mask where = MASK_AT(swaps, j * n + i) = magnitude(a[i][j]) > magnitude(a[j][j]);
        if (any(where)) {
            swapped = true;
            UNROLLED
            for (size_t k = j; k < n; k++)
                exchange(where, &a[j][k], &a[i][k]);
        }
    }
    return swapped;
}

HOT_INLINE void factor_sized(size_t n, Lanes *lanes, double gamma) {
    static _Alignas(64) const double zeros[LANES];
    const LaneSystem *system = lanes->system;
    const double *entry[SMALL_SIZE][SMALL_SIZE];
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            entry[i][j] = zeros;
        for (size_t e = system->pattern.row_start[i]; e < system->pattern.row_start[i + 1]; e++)
            entry[i][system->pattern.column[e]] = system->jacobian + e * LANES;
    }
    const Lanes l = *lanes;
    for (size_t v = 0; v < l.count / ISA_WIDTH; v++) {
        Vector a[SMALL_SIZE][SMALL_SIZE];
        UNROLLED
        for (size_t i = 0; i < n; i++) {
            UNROLLED
            for (size_t j = 0; j < n; j++)
                a[i][j] = (double)(i == j) - gamma * AT(entry[i][j], 0);
        }
        bool swapped = false;
        UNROLLED
        for (size_t j = 0; j < n; j++) {
            swapped |= pivot(n, j, a, l.swaps, v);
            // An infinite pivot would give a zero correction, which looks converged; this is NaN.
            a[j][j] = 1 / a[j][j] + 0 * a[j][j];
            UNROLLED
            for (size_t i = j + 1; i < n; i++) {
                a[i][j] *= a[j][j];
                UNROLLED
                for (size_t k = j + 1; k < n; k++)
                    a[i][k] -= a[i][j] * a[j][k];
            }
        }
        UNROLLED
        for (size_t i = 0; i < n; i++) {
            UNROLLED
            for (size_t j = 0; j < n; j++)
                AT(l.factors, i * n + j) = a[i][j];
        }
        lanes->swapped[v] = swapped;
        MASK_AT(l.jacobians, 0) -= MASK_AT(l.iterating, 0);
    }
}

static void factor(Lanes *lanes, double gamma) {
    WITH_SIZE(lanes->system->size, if (N <= SMALL_SIZE) factor_sized(N, lanes, gamma));
}

HOT_INLINE void substitute(size_t n, const Lanes *l, bool swapped, size_t v, Vector *x) {
    UNROLLED
    for (size_t j = 0; j < n; j++) {
        if (swapped) {
            UNROLLED
            for (size_t i = j + 1; i < n; i++)
                exchange(MASK_AT(l->swaps, j * n + i), &x[j], &x[i]);
        }
        UNROLLED
        for (size_t i = j + 1; i < n; i++)
            x[i] -= AT(l->factors, i * n + j) * x[j];
    }
    UNROLLED
    for (size_t left = n; left > 0; left--) {
        const size_t j = left - 1;
        x[j] *= AT(l->factors, j * n + j);
        UNROLLED
        for (size_t i = 0; i < j; i++)
            x[i] -= AT(l->factors, i * n + j) * x[j];
    }
}

// The test is that of newton_solve_fully.
HOT_INLINE bool iterate_sized(size_t n, Lanes *lanes, double gamma, bool first, bool only) {
    const Lanes l = *lanes;
    double *y = l.system->y;
    const double *f = l.system->f;
    Mask unfinished = {0};
    for (size_t v = 0; v < l.count / ISA_WIDTH; v++) {
        Mask iterating = MASK_AT(l.iterating, 0);
        Vector x[SMALL_SIZE], size = {0};
        UNROLLED
        for (size_t i = 0; i < n; i++)
            x[i] = AT(l.base, i) - AT(y, i) + gamma * AT(f, i);
        substitute(n, &l, lanes->swapped[v], v, x);
        UNROLLED
        for (size_t i = 0; i < n; i++) {
            Vector next = AT(y, i) + x[i],
                   change =
                       x[i] * rough_inverse(magnitude(next) + magnitude(AT(l.state, i)) + 1e-290);
            size += change * change;
            AT(y, i) = choose(iterating, next, AT(y, i));
        }
        MASK_AT(l.evaluations, 0) -= iterating;

        Vector before = first ? size : AT(l.last_change, 0);
        Mask converged =
            (size * size <= FULL_TOLERANCE * before) & (size <= FULL_TOLERANCE / FULL_BEST_RATE);
        iterating &= only ? (Mask){0} : ~converged;
        AT(l.last_change, 0) = size;
        MASK_AT(l.iterating, 0) = iterating;
        unfinished |= iterating;
        // A lane that strays may settle on another root than the ordinary path would.
        if (!first)
            MASK_AT(l.troubled, 0) |= iterating & ~(size < before);
    }
    return any(unfinished);
}

static bool iterate(Lanes *lanes, double gamma, bool first, bool only) {
    WITH_SIZE(lanes->system->size,
              return N <= SMALL_SIZE && iterate_sized(N, lanes, gamma, first, only));
}

static bool commit(Lanes *lanes, double weight) {
    const Lanes l = *lanes;
    const size_t n = l.system->size;
    const double *y = l.system->y;
    Mask untroubled = {0};
    for (size_t v = 0; v < l.count / ISA_WIDTH; v++) {
        Vector sum = {0};
        for (size_t i = 0; i < n; i++) {
            Vector solved = AT(y, i), predicted = AT(l.predicted, i),
                   next = FILTERED(solved, predicted, weight);
            enter_trend(l.trend + i * TREND_ROWS * LANES, v, solved - predicted);
            AT(l.difference, i) = next - AT(l.state, i);
            AT(l.state, i) = next;
            sum += next;
        }
        MASK_AT(l.troubled, 0) |= MASK_AT(l.iterating, 0) | ~(magnitude(sum) < all(INFINITY));
        untroubled |= ~MASK_AT(l.troubled, 0);
    }
    return any(untroubled);
}

const LaneKernels ISA_NAME(lane_kernels) = {predict, factor, iterate, commit};
