#include "solver/guards/guards.h"

#include "solver/workspace/solver_code.h"

// A step that the forcing has shortened limits this many after it. Otherwise every other step under
// a fast wave would be tried too long.
enum { STEPS_LIMITED = 6 };
// What a node costs in intervals or with its rounding, against an operation of compiled code.
enum { OPERATIONS_PER_NODE = 30 };
// A step that was too long is tried again this much within its limit, so that it then passes.
#define SAFETY 0.9

void guards_create(Arena *arena, Guards *guards, Workspace *w) {
    *guards = (Guards){.workspace = w,
                       .formulas = {.arena = arena, .system = w->system},
                       .growth = {.arena = arena}};
    tolerance_create(&guards->tolerance, &guards->formulas, &guards->signs, w);
}

static double *find_floors(const Formulas *f, const bool *nonnegative) {
    double *floors = NEW(f->arena, double, f->system->size);
    for (size_t i = 0; i < f->system->size; i++)
        floors[i] = nonnegative && nonnegative[i] ? 0 : -INFINITY;
    for (size_t j = 0; j < f->of->hazards.restricted.count; j++)
        floors[f->of->hazards.restricted.items[j]] = 0;
    return floors;
}

void guards_start(Guards *guards, const double *y) {
    const Settings *settings = guards->workspace->settings;
    Formulas *f = &guards->formulas;
    if (!f->of) {
        f->of = &settings->code->system.formulas;
        f->cone = cone_create(f->arena, f->of->graph);
        if (f->system->may_have_bounds)
            guards->floor = find_floors(f, settings->nonnegative);
    }
    f->nodes_visited = guards->growth.operations = guards->features_met = 0;
    tolerance_start(&guards->tolerance, settings);
    if (!settings->control->has_tolerances)
        return;
    signs_start(&guards->signs, f, y);
    guards->signs_in_force = false;
    guards->forcing.plan = settings->code->forcing[settings->strict];
    poles_start(&guards->poles, f, settings);
    guards->judges = settings->strict || guards->poles.is_needed ||
                     f->of->hazards.restricted.count > 0 ||
                     guards->forcing.plan->suspects.count > 0;
}

void guards_restart(Guards *guards, double t) {
    guards->rejections_in_a_row = 0;
    guards->growth_limit = INFINITY;
    guards->forcing_limit_until = 0;
    guards->forcing.safe_length = guards->surfaces.safe_length = 0;
    if (guards->workspace->field.surfaces.list.count > 0) {
        if (!guards->surfaces.plan)
            guards->surfaces = forcing_for_surfaces(&guards->formulas);
        guards->judges |= guards->surfaces.plan->suspects.count > 0;
    }
    growth_restart(&guards->growth);
    poles_restart(&guards->poles, guards->workspace, t);
    if (guards->tolerance.automatic)
        tolerance_restart(&guards->tolerance, t);
}

// In c' = -c/(K + c), only an error can take c below zero, where the pole at -K awaits it. So a
// restricted state gets a bound at zero if its equation proves that it cannot go negative. Most
// runs never need that proof, so it waits until such a state is seen below zero in `y`. Returns
// whether that one has now been given a bound.
static bool put_signs_in_force(Guards *guards, const double *y) {
    Workspace *w = guards->workspace;
    const Hazards *hazards = &guards->formulas.of->hazards;
    bool is_negative = false, is_wrong = false;
    for (size_t j = 0; !guards->signs_in_force && j < hazards->restricted.count; j++)
        is_negative |= y[hazards->restricted.items[j]] < 0;
    if (!is_negative)
        return false;
    signs_prove(&guards->signs, &guards->formulas, w);
    guards->signs_in_force = true;
    for (size_t j = 0; j < hazards->restricted.count; j++) {
        const uint32_t i = hazards->restricted.items[j];
        if (guards->signs.of_state[i] && w->field.bounds.state[i] == BOUND_NONE) {
            workspace_bound(w, i);
            is_wrong |= y[i] < 0;
        }
    }
    return is_wrong;
}

// While the solution slides, a pulse on either side of the surface could end that.
static double trusted_fraction(Guards *guards, double t, const PlannedStep *step) {
    const Surfaces *surfaces = &guards->workspace->field.surfaces;
    double fraction = 1;
    for (Side side = surfaces->list.count ? SIDE_BELOW : SIDE_ABOVE; side <= SIDE_ABOVE;
         side += 2) {
        surfaces_take_side(surfaces, side);
        fraction =
            smaller(forcing_judge(&guards->forcing, &guards->formulas, guards->workspace, t, step),
                    fraction);
    }
    surfaces_take_side(surfaces, SIDE_SLIDING);
    return fraction;
}

static double judge_forcing(Guards *guards, double t, const PlannedStep *step) {
    const Workspace *w = guards->workspace;
    double fraction =
        step->k <= forcing_safe_length(&guards->forcing) ? 1 : trusted_fraction(guards, t, step);
    if (w->field.surfaces.list.count > 0 && step->k > forcing_safe_length(&guards->surfaces))
        fraction =
            smaller(forcing_judge(&guards->surfaces, &guards->formulas, w, t, step), fraction);
    if (fraction < 1) {
        guards->features_met++;
        guards->forcing_limit = fraction * step->k;
        guards->forcing_limit_until = guards->workspace->work.steps + STEPS_LIMITED;
    }
    return fraction;
}

double guards_judge_candidate(Guards *guards, double t, const PlannedStep *step) {
    Workspace *w = guards->workspace;
    if (put_signs_in_force(guards, w->candidate.y))
        return SAFETY;
    double fraction = judge_forcing(guards, t, step);
    if (fraction == 1 && guards->poles.is_needed)
        fraction = poles_judge(&guards->poles, &guards->formulas, w, t, step);
    // Under a constraint or on a surface, the Jacobian's eigenvalues are not those of the motion.
    if (fraction == 1 && w->settings->strict && !w->constraints && !w->field.surfaces.list.count) {
        guards->growth_limit = SAFETY * growth_longest_step(&guards->growth, w, step);
        if (SAFETY * step->k > guards->growth_limit)
            fraction = guards->growth_limit / step->k;
    }
    return fraction;
}

void guards_reject(Guards *guards, double t, const PlannedStep *step) {
    const Failure *failure = &guards->workspace->failure;
    if (failure->rejection == REJECT_NOT_FINITE)
        put_signs_in_force(guards, failure->trial_y);
    if (guards->rejections_in_a_row++ == QUIET_REJECTIONS && guards->tolerance.automatic)
        tolerance_after_rejections(&guards->tolerance, t, step->k);
}

GuardBounds guards_bounds(const Guards *guards) {
    const Tolerance *tolerance = &guards->tolerance;
    const bool is_busy =
        guards->workspace->settings->strict || guards_longest_step(guards) < INFINITY;
    return (GuardBounds){.due = is_busy                ? 0
                                : tolerance->automatic ? (double)tolerance->next_update
                                                       : INFINITY,
                         .step_size = forcing_safe_length(&guards->forcing),
                         .low = tolerance->automatic ? tolerance->low : NULL,
                         .high = tolerance->automatic ? tolerance->high : NULL,
                         .floor = guards->floor,
                         .denominators = guards->poles.is_needed ? guards->poles.before : NULL,
                         .rejections = guards->rejections_in_a_row};
}

void guards_catch_up(Guards *guards, int rejections, const double *denominators, size_t stride) {
    guards->rejections_in_a_row = rejections;
    const size_t count =
        guards->poles.is_needed ? guards->formulas.of->hazards.denominators.count : 0;
    for (size_t j = 0; j < count; j++)
        guards->poles.before[j] = denominators[j * stride];
}

uint64_t guards_work(const Guards *guards) {
    return OPERATIONS_PER_NODE * guards->formulas.nodes_visited + guards->growth.operations;
}
