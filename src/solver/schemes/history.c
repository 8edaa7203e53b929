#include "solver/schemes/history.h"

#include <string.h>

void history_create(Arena *arena, History *history, size_t size) {
    *history = (History){.size = size, .phi = NEW(arena, double, MAX_ROWS *size)};
}

void history_restart(History *history, const double *slope, double direction) {
    for (size_t i = 0; i < history->size; i++)
        history_row(history, 1)[i] = slope ? direction * slope[i] : 0;
    history->rows = 2;
    history->points = 1;
    history->last = &history->spacings[0];
    history->next = &history->spacings[1];
    // The double node has no width, and its slope is not yet scaled by any step.
    *history->last = (Spacing){.inverse_psi = {1}};
    history->next->order = 0;
}

void history_plan(History *history, double k, int order) {
    const Spacing *last = history->last;
    Spacing *next = history->next;
    const int rows = history->rows;
    bool repeats = k == last->psi[0] && order == last->order && rows == last->rows;
    // `next` still describes the step before last, which after enough equal steps is the same.
    if (repeats && last->equal_steps > rows && next->psi[0] == k && next->order == order) {
        next->equal_steps = MAX_ROWS + 1;
        return;
    }
    next->equal_steps = repeats ? last->equal_steps + 1 : 0;
    next->order = order;
    next->rows = rows;
    next->tau = k / last->psi[0];

    double psi = k, beta = 1, a[MAX_ROWS + 1] = {0};
    for (int j = 0; j < rows; j++) {
        next->psi[j] = psi;
        next->inverse_psi[j] = 1 / psi;
        next->beta[j] = beta;
        a[j + 1] = a[j] + next->inverse_psi[j];
        beta *= psi * last->inverse_psi[j];
        psi = k + last->psi[j];
    }
    next->gamma = order == 1 ? k : 1 / a[order];
    for (int j = 0; j < order; j++)
        next->base_weight[j] = next->beta[j] * (1 - next->gamma * a[j]);
    next->base_weight[order] = 0;
}

void history_advance(History *history, int rows) {
    Spacing *taken = history->next;
    history->next = history->last;
    history->last = taken;
    history->rows = rows <= history->rows ? rows : history->rows + 1;
    history->points += history->points < MAX_ROWS;
}

// Enters `width` <= SMALL_SIZE components of a new state, filling `rows` rows that are `n` long.
HOT_INLINE void enter(size_t width, size_t n, double *phi, const Spacing *taken, int rows,
                      const double *y) {
    double difference[SMALL_SIZE];
    for (size_t i = 0; i < width; i++)
        difference[i] = y[i];
    for (int j = 0; j < rows - 1; j++, phi += n) {
        const double beta = taken->beta[j];
        for (size_t i = 0; i < width; i++) {
            double old = phi[i];
            phi[i] = difference[i];
            difference[i] -= beta * old;
        }
    }
    for (size_t i = 0; i < width; i++)
        phi[i] = difference[i];
}

HOT_INLINE void enter_all(size_t n, const History *history, const double *y) {
    size_t i = 0;
    for (; i + SMALL_SIZE < n; i += SMALL_SIZE)
        enter(SMALL_SIZE, n, history->phi + i, history->last, history->rows, y + i);
    enter(n - i, n, history->phi + i, history->last, history->rows, y + i);
}

void history_commit(History *history, const double *y, int rows) {
    history_advance(history, rows);
    WITH_SIZE(history->size, enter_all(N, history, y));
}

void history_find_polynomial(const History *history, int degree, FinishedStep *step) {
    step->degree = degree < history->points ? degree : history->points - 1;
    memcpy(step->terms, history->phi, (size_t)(step->degree + 1) * history->size * sizeof(double));
    for (int j = 0; j < step->degree; j++) {
        step->node[j] = j > 0 ? history->last->psi[j - 1] : 0;
        step->scale[j] = history->last->inverse_psi[j];
    }
}
