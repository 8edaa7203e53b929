#include "solver/guards/guards.h"

#include "solver/solver_code.h"

// A step that the forcing has shortened limits this many after it. Otherwise every other step under
// a fast wave would be tried too long.
enum { STEPS_LIMITED = 6 };
// One failed attempt is usual. This many in a row may come from noise in the rates.
enum { FAILURES_BEFORE_NOISE = 2 };
// What a node costs in intervals or with its rounding, against an operation of compiled code.
enum { OPERATIONS_PER_NODE = 30 };
// A step that was too long is tried again this much within its limit, so that it then passes.
#define MARGIN 0.9

void guards_create(Arena *arena, Guards *guards, Workspace *w) {
    *guards = (Guards){.workspace = w,
                       .formulas = {.arena = arena, .system = w->system},
                       .growth = {.arena = arena}};
    tolerance_create(&guards->tolerance, &guards->formulas, &guards->signs, w);
}

void guards_start(Guards *guards, const Settings *settings, const double *y) {
    Formulas *f = &guards->formulas;
    if (!f->of) {
        f->of = &settings->code->system.formulas;
        f->cone = cone_create(f->arena, f->of->graph);
    }
    f->nodes_visited = guards->growth.operations = guards->features_met = 0;
    if (settings->control != CONTROL_SMOOTH)
        return;
    signs_start(&guards->signs, f, y);
    guards->signs_in_force = false;
    guards->forcing.plan = &settings->code->forcing[settings->strict];
    tolerance_start(&guards->tolerance, settings);
    poles_start(&guards->poles, f, settings);
    guards->judges = settings->strict || guards->poles.is_needed ||
                     f->of->hazards.delicate.count > 0 || guards->forcing.plan->suspects.count > 0;
}

void guards_restart(Guards *guards, double t) {
    guards->failures_in_a_row = 0;
    guards->growth_limit = INFINITY;
    guards->forcing_limit_until = 0;
    guards->forcing.tame_length = 0;
    growth_restart(&guards->growth);
    poles_restart(&guards->poles, guards->workspace, t);
    if (guards->tolerance.automatic)
        tolerance_restart(&guards->tolerance, t);
}

// The signs are proved only once a delicate state is seen below zero, as most runs never need them.
// Returns whether that state turns out to be one that cannot be there.
static bool put_signs_in_force(Guards *guards, const double *y) {
    Workspace *w = guards->workspace;
    const Hazards *hazards = &guards->formulas.of->hazards;
    bool is_negative = false, is_wrong = false;
    for (size_t j = 0; !guards->signs_in_force && j < hazards->delicate.count; j++)
        is_negative |= y[hazards->delicate.items[j]] < 0;
    if (!is_negative)
        return false;
    signs_prove(&guards->signs, &guards->formulas, w);
    guards->signs_in_force = true;
    for (size_t j = 0; j < hazards->delicate.count; j++) {
        const uint32_t i = hazards->delicate.items[j];
        if (guards->signs.of_state[i]) {
            w->nonnegative[i] = true;
            w->in_force.nonnegative = w->nonnegative;
            is_wrong |= y[i] < 0;
        }
    }
    return is_wrong;
}

static double judge_forcing(Guards *guards, double t, const Step *step) {
    if (guards->forcing.plan->suspects.count == 0 || step->k <= guards->forcing.tame_length)
        return 1;
    const double share =
        forcing_judge(&guards->forcing, &guards->formulas, guards->workspace, t, step);
    if (share < 1) {
        guards->features_met++;
        guards->forcing_limit = share * step->k;
        guards->forcing_limit_until = guards->workspace->work.steps + STEPS_LIMITED;
    }
    return share;
}

double guards_judge_candidate(Guards *guards, double t, const Step *step) {
    Workspace *w = guards->workspace;
    if (put_signs_in_force(guards, w->system->y))
        return MARGIN;
    double share = judge_forcing(guards, t, step);
    if (share == 1 && guards->poles.is_needed)
        share = poles_judge(&guards->poles, &guards->formulas, w, t, step);
    if (share == 1 && w->settings->strict && !w->constraints) {
        guards->growth_limit = MARGIN * growth_longest_step(&guards->growth, w, step);
        if (MARGIN * step->k > guards->growth_limit)
            share = guards->growth_limit / step->k;
    }
    return share;
}

void guards_reject(Guards *guards, double t, const Step *step) {
    const Failure *failure = &guards->workspace->failure;
    if (failure->trouble == TROUBLE_NOT_FINITE)
        put_signs_in_force(guards, failure->trial_y);
    if (++guards->failures_in_a_row == FAILURES_BEFORE_NOISE && guards->tolerance.automatic)
        tolerance_after_failures(&guards->tolerance, t, step->k);
}

uint64_t guards_work(const Guards *guards) {
    return OPERATIONS_PER_NODE * guards->formulas.nodes_visited + guards->growth.operations;
}
