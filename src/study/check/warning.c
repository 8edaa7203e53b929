#include "study/check/warning.h"

#define ADVISED_ACCURACY "-s accuracy=1e-3"

typedef struct {
    const Verdict *verdict;
    const Setup *setup;
    Arena *arena;
} Subject;

typedef struct {
    const char *cause, *advice;
} Reason;

static const Element *element_of_state(const Subject *subject, size_t i) {
    return layout_state(&subject->setup->compiled->model->layout, i);
}

static const char *name_of_state(const Subject *subject, size_t i) {
    return element_name(subject->arena, element_of_state(subject, i));
}

// Three digits of the time since the start, rounded toward it.
static const char *time_text(const Subject *subject, double elapsed) {
    const Settings *settings = &subject->setup->settings;
    const double unit = elapsed > 0 ? pow(10, floor(log10(elapsed)) - 2) : 1;
    return arena_format(subject->arena, "%.15g",
                        settings->t_start + direction_of(settings) * floor(elapsed / unit) * unit);
}

static Reason reason_for(const Subject *subject) {
    static const char tighten[] =
        "add " ADVISED_ACCURACY ", and befint will find settings that meet it";
    const Verdict *verdict = subject->verdict;
    Arena *arena = subject->arena;
    switch (verdict->doubt) {
    case DOUBT_CHAOS:
        return (Reason){"chaos: any error grows exponentially, so later rows are typical of the "
                        "system but not of this start",
                        arena_format(arena,
                                     "end the run sooner, with -s t_end=%s; a tighter rtol buys "
                                     "only a little more time",
                                     time_text(subject, verdict->safe_for))};
    case DOUBT_TREND:
        return (Reason){arena_format(arena,
                                     "drift: the check found %.2g%% by t = %s, where it ran out of "
                                     "time, and that was growing steadily",
                                     100 * verdict->error_found,
                                     time_text(subject, verdict->checked_for)),
                        tighten};
    case DOUBT_GROWTH:
        return (Reason){"a mode that grows, which the steps damp or misjudge while it is small",
                        tighten};
    case DOUBT_FEATURE: return (Reason){"a narrow feature that was stepped over", tighten};
    case DOUBT_STABILITY:
        return (Reason){
            "explicit steps at their limit of stability, where rows inside a step suffer most",
            tighten};
    case DOUBT_ATOL:
        return (Reason){
            arena_format(arena, "that the state '%s' was below atol, where it is not followed",
                         name_of_state(subject, verdict->below_atol)),
            "leave atol unset, with -s atol=, and it will follow each state's own size"};
    case DOUBT_STEP:
        return (Reason){"drift: the steps are too long for this method",
                        "take a smaller step or tol, or let befint choose with -s method=auto -s "
                        "control=smooth " ADVISED_ACCURACY};
    case DOUBT_CANCELLATION:
        return (Reason){"cancellation: its rate is a difference of nearly equal numbers, and "
                        "rounding takes most of it",
                        "no setting mends that; rewrite the formula, as c/(sqrt(b^2 + c) + b) does "
                        "sqrt(b^2 + c) - b"};
    case DOUBT_RANGE:
        return (Reason){
            "a term of its rate whose factors, when regrouped, leave the range of a double",
            "no setting mends that; choose units that bring the values nearer to 1"};
    case DOUBT_BARRIER:
        return (Reason){
            "a singularity or an event that was stepped over, since a tighter run "
            "cannot get past there",
            arena_format(arena, "add -s rtol=%g to see what that run meets", verdict->check_rtol)};
    default: return (Reason){"drift: small errors add up over a long run", tighten};
    }
}

static const char *finding_of(const Subject *subject) {
    const Verdict *verdict = subject->verdict;
    Arena *arena = subject->arena;
    const char *state = name_of_state(subject, verdict->state),
               *time = time_text(subject, verdict->trusted_for);
    if (is_from_rounding(verdict->doubt) || verdict->doubt == DOUBT_BARRIER ||
        verdict->doubt == DOUBT_TREND)
        return arena_format(arena, "the result may be inaccurate in '%s' from t = %s on", state,
                            time);
    const char *amount = verdict->error_found > 10
                             ? "many times"
                             : arena_format(arena, "about %.0f%% of", 100 * verdict->error_found);
    return arena_format(arena,
                        "the result is inaccurate: '%s' is off by %s its size, and the rows can be "
                        "trusted only up to t = %s",
                        state, amount, time);
}

void verdict_explain(const Verdict *verdict, const Setup *setup, Error *warning) {
    const Subject subject = {verdict, setup, arena_child(setup->arena)};
    const Reason reason = reason_for(&subject);
    error_set(warning, STATUS_OK,
              element_of_state(&subject, verdict->state)->statement->target->place,
              "%s; the likely cause is %s\n%s", finding_of(&subject), reason.cause, reason.advice);
    arena_destroy(subject.arena);
}

void verdict_explain_miss(const Verdict *verdict, const Setup *setup, double rtol, Error *error) {
    const Place place = config_value(setup->config, KEY_ACCURACY)->place;
    Error why;
    if (verdict->doubt)
        verdict_explain(verdict, setup, &why);
    else if (isnan(verdict->error))
        error_set(&why, STATUS_OK, place,
                  "the run cannot be checked\nask for less, or raise max_steps");
    else
        error_set(&why, STATUS_OK, place,
                  "the error is still %.2g\nask for less, or end the run sooner", verdict->error);
    const bool advice_holds =
        !verdict->doubt || verdict->doubt == DOUBT_CHAOS || is_from_rounding(verdict->doubt);
    error_set(error, STATUS_FAILED, why.place,
              "no tolerance meets accuracy = %g: at rtol = %.2g, %s\n%s", setup->accuracy, rtol,
              why.message, advice_holds ? why.hint : "end the run sooner");
}
