// The past of a multistep method, as a table of divided differences scaled by the steps:
//
//     phi_j = psi_0 ... psi_{j-1} [y_n, ..., y_{n-j}],     psi_j = t_n - t_{n-j-1}
//
// At a constant step these are the backward differences, so they overflow no sooner than y does.
// A start is a double node, made of y and its slope. Time here runs in the direction of
// integration: steps are positive.
#ifndef SOLVER_SCHEMES_HISTORY_H
#define SOLVER_SCHEMES_HISTORY_H

#include "base/arena.h"
#include "solver/system/finished_step.h"

// Judging order p + 1 from order p takes the differences up to phi_{p+2}.
enum { MAX_ORDER = 5, EXTRA_ROWS = 3, MAX_ROWS = MAX_ORDER + EXTRA_ROWS };
// The two-step methods need only the parabola through the last three points.
enum { TWO_STEP_ROWS = 3 };

// The numbers that depend on the steps alone.
typedef struct {
    double tau; // this step over the one before
    double psi[MAX_ROWS], inverse_psi[MAX_ROWS];
    double beta[MAX_ROWS]; // rescales the phi_j of the step before to this step
    // BDF of this order is  y - gamma f(t, y) = sum_j base_weight_j phi_j.
    double gamma, base_weight[MAX_ROWS];
    int order;
    int rows;        // of the table that are in use before the step
    int equal_steps; // in a row before this one, of its size and order; capped above MAX_ROWS
} Spacing;

typedef struct {
    size_t size;
    double *phi; // row j starts at phi + j * size; row 0 is the current state
    int rows;
    int points; // since the start, counted up to MAX_ROWS
    Spacing *last, *next;
    Spacing spacings[2];
} History;

void history_create(Arena *arena, History *history, size_t size);
// Forgets all but the current state. `slope` may be NULL, for none.
void history_restart(History *history, const double *slope, double direction);
// Sets `next` for a step of k by BDF of this order.
void history_plan(History *history, double k, int order);
// Makes `next` the step just taken, after which the table has up to `rows` rows.
void history_advance(History *history, int rows);
// The same, and enters `y` as the end of that step.
void history_commit(History *history, const double *y, int rows);
// The polynomial of this degree through the latest points, or through all if there are fewer.
void history_find_polynomial(const History *history, int degree, FinishedStep *step);

static inline double *history_row(const History *history, int j) {
    return history->phi + (size_t)j * history->size;
}

// The polynomial of this degree at the new time, and the constant side of the BDF equation: for
// `width` <= SMALL_SIZE components of a table whose rows are `n` long.
HOT_INLINE void history_predict(size_t width, size_t n, const double *phi, const Spacing *next,
                                int degree, double *predicted, double *base) {
    double p[SMALL_SIZE], b[SMALL_SIZE];
    for (size_t i = 0; i < width; i++)
        p[i] = b[i] = phi[i];
    for (int j = 1; j <= degree; j++) {
        phi += n;
        for (size_t i = 0; i < width; i++) {
            p[i] += next->beta[j] * phi[i];
            b[i] += next->base_weight[j] * phi[i];
        }
    }
    for (size_t i = 0; i < width; i++) {
        predicted[i] = p[i];
        base[i] = b[i];
    }
}

#endif
