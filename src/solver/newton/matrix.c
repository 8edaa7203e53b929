#include "solver/newton/matrix.h"

#include "base/numeric.h"

void newton_matrix_create(Arena *arena, NewtonMatrix *matrix, Workspace *w) {
    *matrix = (NewtonMatrix){.workspace = w,
                             .linear = {.arena = arena,
                                        .registers = w->system->registers,
                                        .operations = &w->work.library_operations}};
    differences_create(arena, &matrix->differences, w->system->size);
}

void newton_matrix_start(NewtonMatrix *matrix) {
    linear_start(&matrix->linear, matrix->workspace->settings->linear);
}

void newton_matrix_differentiate(NewtonMatrix *matrix, double t, double gamma) {
    Workspace *w = matrix->workspace;
    System *system = w->system;
    w->work.jacobians++;
    system->differentiate(system->context, t);
    if (!all_finite(system->jacobian, pattern_entries(&system->pattern)))
        w->work.rhs_evals +=
            differences_repair(&matrix->differences, system, t, gamma, w->settings->atol);
}

bool newton_matrix_factor(NewtonMatrix *matrix, double t, double gamma) {
    Workspace *w = matrix->workspace;
    size_t state = 0;
    w->work.factorizations++;
    const Trouble trouble = linear_factor(&matrix->linear, gamma, w->system->jacobian, &state);
    w->work.linear_solver = linear_names[matrix->linear.kind];
    return !trouble || workspace_give_up(w, t, trouble, state);
}
