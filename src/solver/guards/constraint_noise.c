#include "solver/guards/constraint_noise.h"

#include "solver/newton/constraints.h"

// The steps between measurements, each of which costs a step or two. While the noise is below every
// tolerance, the wait also grows by the steps so far over QUIET_DIVISOR.
enum { STEPS_WHILE_NOISY = 4, STEPS_WHILE_QUIET = 32, QUIET_DIVISOR = 4 };
// The top bit of its multiples is a sequence of signs with no short period.
#define GOLDEN_RATIO_BITS 0x9E3779B9U

void constraint_noise_create(ConstraintNoise *noise, Formulas *formulas, Workspace *w) {
    const size_t n = w->system->size;
    *noise = (ConstraintNoise){formulas, w, .noise = NEW(formulas->arena, double, n),
                               .room = NEW(formulas->arena, double, 3 * n)};
}

void constraint_noise_start(ConstraintNoise *noise) {
    noise->next_update = 0;
    memset(noise->noise, 0, noise->workspace->system->size * sizeof(double));
}

// Changes in two constraints may cancel in an unknown, so they are tried with two sets of signs.
void constraint_noise_spread(ConstraintNoise *noise, double t, const double *y, double *sizes) {
    Workspace *w = noise->workspace;
    const size_t n = w->system->size;
    const bool *algebraic = w->system->pattern.algebraic;
    double *alike = noise->room, *mixed = alike + n, *root = memcpy(mixed + n, y, n * sizeof *y);
    const Failure failure = w->failure;
    const bool has_factors = constraints_project(w->constraints, t, root);
    w->failure = failure;
    for (size_t i = 0; i < n; i++) {
        alike[i] = algebraic[i] && isfinite(sizes[i]) ? sizes[i] : 0;
        mixed[i] = ((uint32_t)i * GOLDEN_RATIO_BITS) >> 31 ? -alike[i] : alike[i];
    }
    if (has_factors) {
        newton_matrix_solve(&w->constraints->newton.matrix, alike);
        newton_matrix_solve(&w->constraints->newton.matrix, mixed);
    }
    for (size_t i = 0; i < n; i++) {
        const double moved = larger(fabs(alike[i]), fabs(mixed[i]));
        sizes[i] = has_factors && algebraic[i] && isfinite(moved) ? moved : 0;
    }
}

void constraint_noise_update(ConstraintNoise *noise, double t) {
    Workspace *w = noise->workspace;
    const System *system = w->system;
    formulas_round_rates(noise->formulas, t, w->state);
    for (size_t i = 0; i < system->size; i++)
        noise->noise[i] = formulas_rate(noise->formulas, i).error;
    constraint_noise_spread(noise, t, w->state, noise->noise);

    bool is_noisy = false;
    for (size_t i = 0; i < system->size; i++)
        is_noisy |= constraint_noise_floor(noise, i) >
                    w->settings->atol[i] + w->settings->rtol * fabs(w->state[i]);
    noise->next_update =
        w->work.steps +
        (is_noisy ? STEPS_WHILE_NOISY : STEPS_WHILE_QUIET + w->work.steps / QUIET_DIVISOR);
}
