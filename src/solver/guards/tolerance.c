#include "solver/guards/tolerance.h"

#include "solver/workspace/solver_code.h"

// atol is this times rtol times the peak, so rtol governs over five decades of decay.
#define FRACTION_OF_RTOL 1e-5
#define LEAST_FRACTION 1e-14 // a finer fraction of the peak is little more than its rounding
#define USUAL_RTOL 1e-6      // for a run that has none
// A state counts as small once below the first fraction of its peak, until it is above the second.
#define SMALL 1e-4
#define NO_LONGER_SMALL 1e-3
#define DEEPEST 1e-280 // the least atol: 1/atol and its products must not overflow
// A peak, and a set's size, may change by these factors before atol is updated. Most steps then
// need no update, and atol is off by at most as much.
#define PEAK_SLACK 2
#define DEPTH_SLACK 16
// While a guess or noise sets an atol, updates come after an eighth of the steps since the restart.
enum { WAITING_DIVISOR = 8, LONGEST_WAIT = 8 };
// The methods' own coefficients magnify the noise in a rate by about this much.
#define NOISE_GAIN 64
// Noise is looked for only where atol has gone this far below its ceiling.
#define SUSPICIOUSLY_FINE 1e-3
// A guessed size is the lesser of these fractions: of the smallest peak, and of rate times span.
#define GUESS_FROM_OTHERS 0.1
#define GUESS_FROM_RATE 1e-3
// The steps between measurements of the noise, each of which costs a step or more. While noise sets
// no atol, the wait also grows by the steps so far over QUIET_DIVISOR.
enum { STEPS_BEFORE_NOISE = 8, STEPS_BETWEEN_NOISES = 64, QUIET_DIVISOR = 4 };
// A search for sets visits the whole graph, so a larger graph is searched less often.
enum { NODES_PER_WAITING_STEP = 1000 };

static size_t size_of(const Tolerance *tolerance) {
    return tolerance->workspace->system->size;
}

// The first element of the long array that the state belongs to; or the state itself.
static size_t first_of(const Tolerance *tolerance, size_t state) {
    const uint32_t *same_units = tolerance->formulas->of->same_units;
    return same_units ? same_units[state] : state;
}

static StateScale *scale_of(const Tolerance *tolerance, size_t state) {
    return &tolerance->scale[first_of(tolerance, state)];
}

// Whether atol follows the state's size. An algebraic unknown's accuracy comes from the others.
static bool is_followed(const Tolerance *tolerance, size_t state) {
    return tolerance->automatic[state] &&
           !row_is_algebraic(&tolerance->workspace->system->pattern, state);
}

static double relative_tolerance(const Settings *settings) {
    return settings->rtol > 0 ? settings->rtol : USUAL_RTOL;
}

void tolerance_create(Tolerance *tolerance, Formulas *formulas, Signs *signs, Workspace *w) {
    *tolerance = (Tolerance){formulas, signs, .workspace = w};
    if (!w->constraints)
        return;
    tolerance->none_automatic = NEW(formulas->arena, bool, w->system->size);
    constraint_noise_create(&tolerance->constraint_noise, formulas, w);
}

void tolerance_start(Tolerance *tolerance, const Settings *settings) {
    const size_t n = size_of(tolerance);
    Arena *arena = tolerance->formulas->arena;
    tolerance->workspace->atol = tolerance->atol =
        tolerance->workspace->system->registers->values + settings->code->atol.at;
    for (size_t i = 0; i < n; i++)
        tolerance->atol[i] = settings->atol[i] + DBL_MIN; // so that no weight is infinite
    tolerance->automatic =
        settings->automatic_atol ? settings->automatic_atol : tolerance->none_automatic;
    if (!tolerance->automatic || !settings->control->has_tolerances)
        return;
    if (tolerance->workspace->constraints)
        constraint_noise_start(&tolerance->constraint_noise);
    if (!tolerance->scale) {
        tolerance->scale = NEW(arena, StateScale, n);
        tolerance->low = NEW(arena, double, n);
        tolerance->high = NEW(arena, double, n);
        tolerance->scratch = NEW(arena, double, n);
        tolerance->is_small = NEW(arena, bool, n);
        tolerance->set_of = NEW(arena, uint32_t, n);
        tolerance->search_room =
            NEW(arena, uint32_t, tolerance->formulas->of->jacobian ? REGROWTH_ROOM * n : 0);
    }
    for (size_t i = 0; i < n; i++) {
        tolerance->scale[i] = (StateScale){0};
        tolerance->is_small[i] = false;
        tolerance->set_of[i] = NO_SET;
    }
    tolerance->ceiling = settings->atol;
    tolerance->fraction = larger(FRACTION_OF_RTOL * relative_tolerance(settings), LEAST_FRACTION);
    tolerance->sets_are_stale = tolerance->has_sets = tolerance->is_noisy = false;
    tolerance->next_search = 0;
    tolerance->next_noise = STEPS_BEFORE_NOISE;
}

// A state stops emerging, and loses its guess, once its peak grows by no more than this factor.
static void raise_peaks(Tolerance *tolerance, double emerging_growth) {
    const double *y = tolerance->workspace->state;
    double *before = tolerance->scratch;
    for (size_t i = 0; i < size_of(tolerance); i++) {
        StateScale *scale = scale_of(tolerance, i);
        before[i] = tolerance->scale[i].peak;
        scale->peak = larger(fabs(y[i]), scale->peak);
    }
    for (size_t i = 0; i < size_of(tolerance); i++)
        if (before[i] > 0 && !(tolerance->scale[i].peak > emerging_growth * before[i]))
            tolerance->scale[i].guess = 0;
}

// For the states that have been zero so far.
static void guess_sizes(Tolerance *tolerance, double t) {
    const Workspace *w = tolerance->workspace;
    Formulas *f = tolerance->formulas;
    const double rtol = relative_tolerance(w->settings), span = fabs(w->settings->t_end - t);
    double smallest = INFINITY;
    for (size_t i = 0; i < size_of(tolerance); i++)
        if (tolerance->scale[i].peak > 0)
            smallest = smaller(tolerance->scale[i].peak, smallest);
    Box box = {0};
    for (size_t i = 0; i < size_of(tolerance); i++) {
        StateScale *scale = scale_of(tolerance, i);
        if (scale->peak > 0)
            continue;
        double rate = fabs(w->system->f[i]);
        if (graph_at(f->of->graph, f->of->rates[i])->flags & ON_TIME &&
            !is_in_long_array(f->of, size_of(tolerance), i)) {
            box = box.states ? box : formulas_point_box(f, t, w->state);
            box.time = interval_between(t, w->settings->t_end);
            box.modes = NULL;
            rate = interval_size(formulas_bound_one(f, f->of->rates[i], &box)).high;
        }
        // Just past the kink of max(x - 1, 0), a rate is 1e-16, which says nothing of the size to
        // come.
        if (rate > 0 && rate * span < SUSPICIOUSLY_FINE * rtol * smallest && w->work.steps > 0 &&
            rate < NOISE_GAIN * formulas_round_one(f, f->of->rates[i], t, w->state).error)
            rate = 0;
        const double size = smaller(GUESS_FROM_OTHERS * smallest,
                                    rate > 0 ? GUESS_FROM_RATE * rate * span : INFINITY);
        scale->guess = scale->guess > 0 ? smaller(rtol * size, scale->guess) : rtol * size;
    }
}

// The largest size in each long array, at the index of its first element.
static const double *largest_of_arrays(Tolerance *tolerance) {
    double *largest = memset(tolerance->scratch, 0, size_of(tolerance) * sizeof(double));
    for (size_t i = 0; i < size_of(tolerance); i++) {
        const size_t first = first_of(tolerance, i);
        largest[first] = larger(fabs(tolerance->workspace->state[i]), largest[first]);
    }
    return largest;
}

// Marks the small states, and sets `low` and `high`. A long array goes by its largest element.
static void sort_by_smallness(Tolerance *tolerance) {
    const Workspace *w = tolerance->workspace;
    const bool searches = tolerance->formulas->of->jacobian; // regrowth.c needs its formulas
    const double *largest =
        tolerance->formulas->of->same_units ? largest_of_arrays(tolerance) : w->state;
    for (size_t i = 0; i < size_of(tolerance); i++) {
        const size_t first = first_of(tolerance, i);
        const double size = fabs(largest[first]), peak = tolerance->scale[first].peak;
        const bool may_be_small = searches && is_followed(tolerance, i);
        const bool is_small =
            may_be_small && size < (tolerance->is_small[i] ? NO_LONGER_SMALL : SMALL) * peak;
        tolerance->sets_are_stale |= is_small != tolerance->is_small[i];
        tolerance->is_small[i] = is_small;
        tolerance->low[i] =
            may_be_small && !is_small && fabs(w->state[i]) == size ? SMALL * peak : 0;
        tolerance->high[i] = (is_small ? NO_LONGER_SMALL : PEAK_SLACK) * peak;
    }
}

// A state that is driven onto its bound at zero leaves no remnant to follow.
static bool is_driven_to_zero(Tolerance *tolerance, size_t i) {
    const Workspace *w = tolerance->workspace;
    if (!w->settings->nonnegative || !w->settings->nonnegative[i])
        return false;
    double *y = memcpy(tolerance->scratch, w->state, size_of(tolerance) * sizeof *y);
    y[i] = 0;
    const double t = tolerance->t_restart + w->direction * tolerance->elapsed;
    Formulas *f = tolerance->formulas;
    return w->direction * formulas_round_one(f, f->of->rates[i], t, y).value < 0;
}

// A state that passes through zero is small for one step only. So a search waits for a second.
static void find_sets(Tolerance *tolerance, bool was_stale) {
    const Workspace *w = tolerance->workspace;
    if (!tolerance->sets_are_stale || !was_stale || w->work.steps < tolerance->next_search)
        return;
    regrowth_find_sets(tolerance->formulas, tolerance->signs, w, tolerance->is_small,
                       tolerance->set_of, tolerance->search_room);
    tolerance->sets_are_stale = tolerance->has_sets = false;
    for (size_t i = 0; i < size_of(tolerance); i++) {
        if (tolerance->set_of[i] != NO_SET && is_driven_to_zero(tolerance, i))
            tolerance->set_of[i] = NO_SET;
        tolerance->has_sets |= tolerance->set_of[i] != NO_SET;
    }
    tolerance->next_search =
        w->work.steps + tolerance->formulas->of->graph->nodes.count / NODES_PER_WAITING_STEP;
    tolerance->next_noise = 0;
}

// By set, its *depth*: the largest ratio of size to peak among its members.
static void measure_depths(const Tolerance *tolerance, double *depth) {
    const double *y = tolerance->workspace->state;
    memset(depth, 0, size_of(tolerance) * sizeof *depth);
    for (size_t i = 0; i < size_of(tolerance); i++) {
        const uint32_t set = tolerance->set_of[i];
        if (set != NO_SET)
            depth[set] = larger(fabs(y[i]) / scale_of(tolerance, i)->peak, depth[set]);
    }
}

// Adds to each rate's noise what it inherits from the algebraic unknowns in it. Call this after
// formulas_round_rates at `y`.
static void add_constraint_noise(Tolerance *tolerance, double t, const double *y) {
    System *system = tolerance->workspace->system;
    for (size_t i = 0; i < system->size; i++)
        system->y[i] = y[i] + tolerance->constraint_noise.noise[i];
    system->evaluate(system->context, t);
    for (size_t i = 0; i < system->size; i++) {
        const double change = fabs(system->f[i] - formulas_rate(tolerance->formulas, i).value);
        tolerance->scale[i].noise += isfinite(change) ? change : 0;
    }
}

// A mixed rate has the rounding of its two sides, and so has one that keeps g still.
static void add_sliding_noise(Tolerance *tolerance) {
    const Surfaces *s = &tolerance->workspace->field.surfaces;
    FOR_EACH_SURFACE(surface, s) {
        const uint32_t *rate = surface->reach.items;
        const NormalEntry *entry = surface->normal.entries.items;
        for (size_t e = 0; e < surface->reach.count; e++)
            tolerance->scale[rate[e]].noise +=
                DBL_EPSILON * fabs(surface_jump(s, surface)[rate[e]]);
        for (size_t e = 0; tolerance->workspace->constraints && e < surface->normal.entries.count;
             e++)
            tolerance->scale[entry[e].state].noise +=
                DBL_EPSILON * fabs(surface->pull / entry[e].value);
    }
}

// Rounding in a set's own terms shrinks with the set, and does no harm. So sets are taken as zero.
static void measure_noise(Tolerance *tolerance, double t) {
    const Workspace *w = tolerance->workspace;
    double *y = tolerance->scratch;
    for (size_t i = 0; i < size_of(tolerance); i++)
        y[i] = tolerance->set_of[i] == NO_SET ? w->state[i] : 0;
    formulas_round_rates(tolerance->formulas, t, y);
    for (size_t i = 0; i < size_of(tolerance); i++) {
        const double error = formulas_rate(tolerance->formulas, i).error;
        tolerance->scale[i].noise = isfinite(error) ? error : 0;
    }
    add_sliding_noise(tolerance);
    if (w->constraints)
        add_constraint_noise(tolerance, t, y);
    const uint64_t wait = tolerance->is_noisy ? 0 : w->work.steps / QUIET_DIVISOR;
    tolerance->next_noise = w->work.steps + STEPS_BETWEEN_NOISES + wait;
}

// Narrows `low` and `high`, so that an update comes when any member grows or the largest shrinks.
static void watch_depth(Tolerance *tolerance, size_t i, double depth) {
    const double size = fabs(tolerance->workspace->state[i]), peak = scale_of(tolerance, i)->peak;
    tolerance->high[i] = smaller(DEPTH_SLACK * depth * peak, tolerance->high[i]);
    if (size / peak == depth)
        tolerance->low[i] = larger(size / DEPTH_SLACK, tolerance->low[i]);
}

static void plan_update(Tolerance *tolerance, bool is_emerging) {
    const uint64_t steps = tolerance->workspace->work.steps,
                   wait = (steps - tolerance->steps_at_restart) / WAITING_DIVISOR;
    if (tolerance->sets_are_stale)
        tolerance->next_update = steps;
    else if (is_emerging || tolerance->is_noisy)
        tolerance->next_update = steps + (wait < LONGEST_WAIT ? wait : LONGEST_WAIT);
    else
        tolerance->next_update = tolerance->is_fine ? tolerance->next_noise : UINT64_MAX;
    if (tolerance->workspace->constraints &&
        tolerance->constraint_noise.next_update < tolerance->next_update)
        tolerance->next_update = tolerance->constraint_noise.next_update;
}

static void set_atol(Tolerance *tolerance, double k) {
    double *atol = tolerance->atol;
    const double *depth = tolerance->scratch;
    if (tolerance->has_sets)
        measure_depths(tolerance, tolerance->scratch);
    bool is_emerging = false;
    tolerance->is_fine = tolerance->is_noisy = false;
    for (size_t i = 0; i < size_of(tolerance); i++) {
        if (row_is_algebraic(&tolerance->workspace->system->pattern, i))
            atol[i] = larger(constraint_noise_floor(&tolerance->constraint_noise, i),
                             tolerance->ceiling[i] + DBL_MIN);
        if (!is_followed(tolerance, i))
            continue;
        const StateScale *scale = scale_of(tolerance, i);
        const uint32_t set = tolerance->set_of[i];
        const double by_size = tolerance->fraction * scale->peak * (set == NO_SET ? 1 : depth[set]),
                     wanted = larger(larger(by_size, scale->guess), DEEPEST),
                     noise = NOISE_GAIN * k * tolerance->scale[i].noise;
        atol[i] = smaller(larger(wanted, noise), tolerance->ceiling[i] + DBL_MIN);
        tolerance->is_fine |= wanted < SUSPICIOUSLY_FINE * tolerance->ceiling[i];
        tolerance->is_noisy |= noise > wanted;
        is_emerging |= scale->guess > 0 && scale->peak > 0;
        if (set != NO_SET)
            watch_depth(tolerance, i, depth[set]);
    }
    plan_update(tolerance, is_emerging);
}

void tolerance_restart(Tolerance *tolerance, double t) {
    tolerance->t_restart = t;
    tolerance->steps_at_restart = tolerance->workspace->work.steps;
    tolerance->elapsed = 0;
    raise_peaks(tolerance, 0);
    guess_sizes(tolerance, t);
    sort_by_smallness(tolerance);
    find_sets(tolerance, true);
    set_atol(tolerance, 0);
}

void tolerance_update(Tolerance *tolerance, double t, double k) {
    const double elapsed = fabs(t - tolerance->t_restart),
                 ratio = tolerance->elapsed > 0 ? elapsed / tolerance->elapsed : 0;
    tolerance->elapsed = elapsed;
    const bool was_stale = tolerance->sets_are_stale;
    // To keep its guess, a state must outgrow t^4.5: clearly between t^4 and t^5.
    raise_peaks(tolerance, ratio * ratio * ratio * ratio * sqrt(ratio));
    sort_by_smallness(tolerance);
    find_sets(tolerance, was_stale);
    const Workspace *w = tolerance->workspace;
    if (w->constraints && w->work.steps >= tolerance->constraint_noise.next_update)
        constraint_noise_update(&tolerance->constraint_noise, t);
    if (tolerance->is_fine && w->work.steps >= tolerance->next_noise)
        measure_noise(tolerance, t);
    set_atol(tolerance, k);
}

void tolerance_after_rejections(Tolerance *tolerance, double t, double k) {
    const bool has_constraints = tolerance->workspace->constraints;
    if (has_constraints)
        constraint_noise_update(&tolerance->constraint_noise, t);
    if (tolerance->is_fine)
        measure_noise(tolerance, t);
    if (tolerance->is_fine || has_constraints)
        set_atol(tolerance, k);
}
