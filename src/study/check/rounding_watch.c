#include "study/check/rounding_watch.h"

// A formula cancels if its rounding is this many times what its inputs' rounding would cause.
#define UNSTABLE_FORMULA 1e3
#define RESOLVED 100        // times its own rounding: a derivative that can be believed
#define HARMLESS_ERROR 0.01 // of its peak: a state is not in doubt until rounding comes to this
// Sampling a point costs about a step, so samples get rarer as the steps mount up. But noise makes
// very many short steps and then a few long ones, so no more than LONGEST_GAP of the span may pass.
#define LONGEST_GAP 0.02
enum { SAMPLES_PER_DOUBLING = 16 };

void rounding_watch_create(Arena *arena, RoundingWatch *watch, size_t size) {
    watch->state = NEW(arena, StateRounding, size);
    watch->room = NEW(arena, double, size);
}

void rounding_watch_start(RoundingWatch *watch, size_t size, bool has_jacobian) {
    watch->has_jacobian = has_jacobian;
    memset(watch->state, 0, size * sizeof *watch->state);
    watch->elapsed = 0;
    watch->next_step = 0;
}

// How a rate answers to the states.
typedef struct {
    double to_all, to_others; // the sums of |y df/dy|; the second without states that are noise
    double to_unresolved;     // the same for the unknowns that are unresolved, at their peaks
    double memory;            // an error in it adds up for this long, until decay takes it away
} Response;

static Response response_of(const RoundingWatch *watch, const Formulas *f, size_t i, double span,
                            double rtol) {
    const System *system = f->system;
    Response response = {.memory = span};
    for (size_t e = system->pattern.row_start[i]; e < system->pattern.row_start[i + 1]; e++) {
        const size_t j = system->pattern.column[e];
        const double entry = fabs(system->jacobian[e]), change = entry * fabs(system->y[j]);
        if (f->of->jacobian && !(entry >= RESOLVED * f->values[f->of->jacobian[e]].error))
            continue;
        response.to_all += change;
        if (j != i && rounding_leaves_unresolved(&watch->state[j], watch->state[j].peak, rtol))
            response.to_unresolved += entry * watch->state[j].peak;
        if (j == i)
            response.memory = smaller(1 / entry, span);
        else if (f->of->jacobian && !rounding_explains(&watch->state[j], watch->state[j].peak))
            response.to_others += change;
    }
    return response;
}

static void note_state(RoundingWatch *watch, const Formulas *f, size_t i, const Settings *settings,
                       double duration) {
    const double span = settings_span(settings);
    const bool has_jacobian = watch->has_jacobian;
    const Response response =
        has_jacobian ? response_of(watch, f, i, span, settings->rtol) : (Response){.memory = span};
    const Rounded rate = formulas_rate(f, i);
    const double lasting = smaller(duration, response.memory),
                 usual = UNSTABLE_FORMULA * DBL_EPSILON * (fabs(rate.value) + response.to_all),
                 regrouping = fabs(f->system->f[i] - rate.value);
    StateRounding *state = &watch->state[i];
    state->from_unresolved = response.to_unresolved * response.memory;
    if (isfinite(rate.terms))
        state->terms = larger(rate.terms * response.memory, state->terms);
    if (state->cancellation + state->out_of_range <= HARMLESS_ERROR * state->peak)
        state->doubted_from = watch->elapsed;
    if (has_jacobian && isfinite(rate.error) && rate.error > usual) {
        state->cancellation += rate.error * lasting;
        state->signal += response.to_others * lasting;
    }
    if (isfinite(regrouping) && regrouping > usual + UNSTABLE_FORMULA * rate.error)
        state->out_of_range += regrouping * lasting;
}

// The rates must have been rounded at the point, and the peaks raised.
static void note_constraint_terms(RoundingWatch *watch, Guards *guards, const Point *point) {
    const size_t n = guards->workspace->system->size;
    for (size_t i = 0; i < n; i++)
        watch->room[i] = formulas_rate(&guards->formulas, i).terms;
    constraint_noise_spread(&guards->tolerance.constraint_noise, point->t, point->y, watch->room);
    for (size_t i = 0; i < n; i++)
        if (fabs(point->y[i]) == watch->state[i].peak)
            watch->state[i].constraint_terms = watch->room[i];
}

void rounding_watch_follow(RoundingWatch *watch, Trajectory *trajectory) {
    const uint64_t steps = trajectory_work(trajectory)->steps;
    const Point *point = &trajectory->point;
    const Settings *settings = &trajectory->settings;
    const double elapsed = fabs(point->t - settings->t_start);
    if (steps < watch->next_step &&
        elapsed - watch->elapsed < LONGEST_GAP * settings_span(settings))
        return;
    Formulas *f = &trajectory->stepper.guards.formulas;
    const System *system = f->system;
    memcpy(system->y, point->y, system->size * sizeof(double));
    system->evaluate(system->context, point->t);
    if (watch->has_jacobian)
        system->differentiate(system->context, point->t);
    formulas_round_operations(f, point->t, point->y);
    for (size_t i = 0; i < system->size; i++)
        watch->state[i].peak = larger(fabs(point->y[i]), watch->state[i].peak);
    for (size_t i = 0; i < system->size; i++)
        note_state(watch, f, i, settings, elapsed - watch->elapsed);
    if (system->pattern.algebraic)
        note_constraint_terms(watch, &trajectory->stepper.guards, point);
    watch->elapsed = elapsed;
    watch->next_step = steps + 1 + steps / SAMPLES_PER_DOUBLING;
}
