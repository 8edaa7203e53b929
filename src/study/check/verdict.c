#include "study/check/verdict.h"

#define FORGIVEN_SHARE 0.01 // of the span: a sharp jump that comes a moment early is no error
// The span that is advised for a chaotic run ends at this error, so that it draws no new warning.
#define SAFELY_ACCURATE 1e-3
// The bound on cancellation is a few times too high.
#define CANCELLATION_FELT 0.03
// Drift grows as a power of time, up to about the third.
#define STEEPEST_DRIFT 4.3
#define LEAST_GROWTH 1e3       // from which a curve's shape can be told
#define SMALLEST_RECORDED 1e-9 // OCTAVES_RECORDED reach about this far below an error of 1
// Exponential growth passes half way, in decades, no nearer than this to either end of its time.
#define LEAST_HALF 0.15
#define OUTGROWN 10 // times the true size: chaos stays on its attractor
// Errors are recorded in octaves, so a growth between two levels may be overstated by this factor.
#define GROWTH_MISREAD 8
// A trend is believed for this many times as long as it was seen, if it leads to this error.
#define FARTHEST_PROJECTED 100
#define CLEARLY_INACCURATE 0.03

static double span_of(const Check *check) {
    return settings_span(check->given);
}

// Even at its peak, an error of one atol would have been felt.
static bool has_stayed_tiny(const Check *check, size_t i) {
    return INACCURATE * INACCURATE * check->state[i].peak < check->given->atol[i];
}

static double error_of(const Check *check, size_t i) {
    const StateCheck *state = &check->state[i];
    if (check->stage != CHECK_COMPLETE && has_stayed_tiny(check, i))
        return 0; // it may be about to grow to where this is nothing
    const double lasting = record_largest_but(&state->errors, FORGIVEN_SHARE * check->elapsed);
    const double error =
        check->stage == CHECK_COMPLETE ? larger(state->final_error, lasting) : lasting;
    return error == 0 || check_is_noise(check, i) ? 0 : smaller(error / state->peak, DBL_MAX);
}

// When any state first came near this error.
static double first_reached(const Check *check, double level) {
    double elapsed = INFINITY;
    for (size_t i = 0; i < check->size; i++)
        if (!check_is_noise(check, i))
            elapsed =
                smaller(record_first_reached(&check->state[i].errors, level * check->state[i].peak),
                        elapsed);
    return elapsed;
}

static bool outgrows_drift(double growth, double start, double end) {
    return growth > pow(end / start, STEEPEST_DRIFT);
}

static bool grows_exponentially(const Check *check) {
    const double low = larger(SMALLEST_RECORDED, 10 * check->given->rtol),
                 high = clamp(LEAST_GROWTH * low, INACCURATE, 0.5);
    const double start = first_reached(check, low), end = first_reached(check, high),
                 half = (first_reached(check, sqrt(low * high)) - start) / (end - start);
    // The flank of a pulse rises as steeply, but within the one step that missed it.
    return end - start > check->feature_step && outgrows_drift(high / low, start, end) &&
           half > LEAST_HALF && half < 1 - LEAST_HALF;
}

bool grows_exponentially_after(const Check *check, double elapsed) {
    double level = 1;
    while (level > SMALLEST_RECORDED && first_reached(check, level) > elapsed)
        level /= 2;
    for (int octaves = 0; ldexp(GROWTH_MISREAD, octaves) * level < 1; octaves++) {
        const double growth = ldexp(GROWTH_MISREAD, octaves);
        if (outgrows_drift(growth / GROWTH_MISREAD, elapsed, first_reached(check, growth * level)))
            return true;
    }
    return false;
}

// A state that decays to nothing is wrong below its atol too, but does no harm there.
static size_t state_below_atol(const Check *check, double off_from) {
    for (size_t i = 0; i < check->size; i++) {
        const StateCheck *state = &check->state[i];
        if (state->lost_at <= off_from && !check_is_noise(check, i) &&
            (has_stayed_tiny(check, i) ? error_of(check, i) > INACCURATE : state->regrew))
            return i;
    }
    return SIZE_MAX;
}

static Doubt likely_cause(const Check *check, const StateCheck *state, double off_from) {
    if (!check->given->control->has_tolerances)
        return DOUBT_STEP;
    const bool is_exponential = grows_exponentially(check);
    if (check->feature_at <= off_from && !is_exponential)
        return DOUBT_FEATURE;
    if (check->growth_at <= off_from ||
        (is_exponential && state->first_peak > OUTGROWN * state->peak))
        return DOUBT_GROWTH;
    if (2 * check->stiff_steps > run_work(check->first)->steps)
        return DOUBT_STABILITY;
    return is_exponential ? DOUBT_CHAOS : DOUBT_DRIFT;
}

static void find_cause(const Check *check, Verdict *verdict) {
    const StateCheck *worst = &check->state[verdict->state];
    const double off_from =
        smaller(record_first_reached(&worst->errors, 2 * INACCURATE * worst->peak), check->elapsed);
    verdict->below_atol = state_below_atol(check, off_from);
    verdict->doubt =
        verdict->below_atol != SIZE_MAX ? DOUBT_ATOL : likely_cause(check, worst, off_from);
    verdict->trusted_for = smaller(first_reached(check, 2 * INACCURATE), off_from);
    verdict->safe_for = smaller(first_reached(check, SAFELY_ACCURATE), off_from);
}

// When an error that has been growing at least in proportion to time will reach this level.
static double projected_to_reach(const Check *check, const Verdict *verdict, double level) {
    const StateCheck *state = &check->state[verdict->state];
    const double error = verdict->error_found * state->peak;
    // It did not get most of the way at once, early on, as the error of a single transient does.
    const bool is_steady = record_first_reached(&state->errors, error / 2) > check->elapsed / 5 &&
                           record_first_reached(&state->errors, error / 16) > check->elapsed / 50;
    const double reach = level / verdict->error_found;
    return is_steady && reach < FARTHEST_PROJECTED ? reach * check->elapsed : INFINITY;
}

// A state that is all noise may be meant to be zero, unless others should have lifted it past atol.
static Doubt rounding_doubt(const Check *check, size_t i) {
    const StateRounding *state = &check->rounding.state[i];
    const double felt = CANCELLATION_FELT * larger(check->state[i].peak, state->peak);
    if (state->out_of_range > felt)
        return DOUBT_RANGE;
    const bool is_noise = rounding_explains(state, state->peak) ||
                          (check->stage == CHECK_COMPLETE && check_is_noise(check, i));
    const bool matters = !is_noise || state->signal > larger(felt, check->given->atol[i]);
    return state->cancellation > felt && matters ? DOUBT_CANCELLATION : DOUBT_NONE;
}

static bool blame_rounding(const Check *check, Verdict *verdict) {
    for (size_t i = 0; i < check->size; i++) {
        if ((verdict->doubt = rounding_doubt(check, i))) {
            verdict->state = i;
            verdict->trusted_for = check->rounding.state[i].doubted_from;
            return true;
        }
    }
    return false;
}

Verdict verdict_of(const Check *check) {
    Verdict verdict = {.checked_for = check->elapsed,
                       .check_rtol = check->tight.settings.rtol,
                       .operations = check_work(check)};
    for (size_t i = 0; i < check->size; i++) {
        if (error_of(check, i) > verdict.error_found) {
            verdict.error_found = error_of(check, i);
            verdict.state = i;
        }
    }
    verdict.error = check->stage == CHECK_COMPLETE ? verdict.error_found : NAN;
    if (blame_rounding(check, &verdict))
        return verdict;
    if (verdict.error_found > INACCURATE) {
        find_cause(check, &verdict);
    } else if (check->stage == CHECK_FAILED) {
        verdict.doubt = DOUBT_BARRIER;
        verdict.state = run_failure(&check->second)->state;
        verdict.trusted_for = check->elapsed;
    } else if (check->stage == CHECK_GAVE_UP &&
               projected_to_reach(check, &verdict, CLEARLY_INACCURATE) < span_of(check)) {
        verdict.doubt = DOUBT_TREND;
        verdict.trusted_for = projected_to_reach(check, &verdict, INACCURATE);
    }
    return verdict;
}
