#include "study/check/verdict.h"

// A sharp jump that comes a moment early makes a large error for that moment, yet the plot is
// right. So the worst errors are ignored, up to this fraction of the span.
#define FORGIVEN_TIME 0.01
// The span that is advised for a chaotic run ends at this error, so that it draws no new warning.
#define SAFELY_ACCURATE 1e-3
// Above INACCURATE, because the bound on rounding errors is a few times too high.
#define ROUNDING_MATTERS 0.03

// Drift and chaos are told apart by how the error grows. Drift goes as a power of time, up to
// about the third, and chaos exponentially.
#define STEEPEST_DRIFT 4.3
#define LEAST_GROWTH 1e3       // the error must have grown by this factor for its shape to show
#define SMALLEST_RECORDED 1e-9 // OCTAVES_RECORDED reach about this far below an error of 1
// An exponential gains half of its decades in half of the time. We allow from this fraction of the
// time to 1 less this.
#define LEAST_HALF 0.15
// Chaos stays on its attractor, so a run that gets this many times too large is merely unstable.
#define OUTGROWN 10
// Errors are recorded in octaves, so the growth from one to another may be overstated by this.
#define GROWTH_MISREAD 8

// Where the check stops early, a steady error is projected up to this many times as far. The run
// gets a warning if that leads to an error of CLEARLY_INACCURATE.
#define FARTHEST_PROJECTED 100
#define CLEARLY_INACCURATE 0.03

static double span_of(const Check *check) {
    return settings_span(check->given);
}

// So small that the errors which atol allows in each step could well add up to INACCURATE of it.
static bool has_stayed_tiny(const Check *check, size_t i) {
    return INACCURATE * INACCURATE * check->state[i].peak < check->given->atol[i];
}

static double error_of(const Check *check, size_t i) {
    const StateCheck *state = &check->state[i];
    if (check->stage != CHECK_COMPLETE && has_stayed_tiny(check, i))
        return 0; // it may yet grow so large that this error no longer counts
    const double lasting = record_largest_but(&state->errors, FORGIVEN_TIME * check->elapsed);
    const double error =
        check->stage == CHECK_COMPLETE ? larger(state->final_error, lasting) : lasting;
    return error == 0 || check_is_noise(check, i) ? 0 : smaller(error / state->peak, DBL_MAX);
}

// When any state first came near this error.
static double first_reached(const Check *check, double threshold) {
    double elapsed = INFINITY;
    for (size_t i = 0; i < check->size; i++)
        if (!check_is_noise(check, i))
            elapsed = smaller(
                record_first_reached(&check->state[i].errors, threshold * check->state[i].peak),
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
    // A missed pulse makes the error rise as steeply, but all within the one step that missed it.
    return end - start > check->feature_step && outgrows_drift(high / low, start, end) &&
           half > LEAST_HALF && half < 1 - LEAST_HALF;
}

bool grows_exponentially_after(const Check *check, double elapsed) {
    double threshold = 1;
    while (threshold > SMALLEST_RECORDED && first_reached(check, threshold) > elapsed)
        threshold /= 2;
    for (int octaves = 0; ldexp(GROWTH_MISREAD, octaves) * threshold < 1; octaves++) {
        const double growth = ldexp(GROWTH_MISREAD, octaves);
        if (outgrows_drift(growth / GROWTH_MISREAD, elapsed,
                           first_reached(check, growth * threshold)))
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

// When an error that has been growing at least in proportion to time will reach this threshold.
static double projected_to_reach(const Check *check, const Verdict *verdict, double threshold) {
    const StateCheck *state = &check->state[verdict->state];
    const double error = verdict->error_found * state->peak;
    // The error from one early transient is there at once and then stays, so must not be projected.
    const bool is_steady = record_first_reached(&state->errors, error / 2) > check->elapsed / 5 &&
                           record_first_reached(&state->errors, error / 16) > check->elapsed / 50;
    const double reach = threshold / verdict->error_found;
    return is_steady && reach < FARTHEST_PROJECTED ? reach * check->elapsed : INFINITY;
}

// A state that is all rounding may simply be meant to be zero, which deserves no warning. It does
// deserve one if other states should have raised it above atol, and cancellation lost that.
static Doubt rounding_doubt(const Check *check, size_t i) {
    const StateRounding *state = &check->rounding.state[i];
    const double threshold = ROUNDING_MATTERS * larger(check->state[i].peak, state->peak);
    if (state->out_of_range > threshold)
        return DOUBT_RANGE;
    const bool is_noise = rounding_explains(state, state->peak) ||
                          (check->stage == CHECK_COMPLETE && check_is_noise(check, i));
    const bool matters = !is_noise || state->signal > larger(threshold, check->given->atol[i]);
    return state->cancellation > threshold && matters ? DOUBT_CANCELLATION : DOUBT_NONE;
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
