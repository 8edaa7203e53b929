#include "solver/switches/lookahead.h"

#include "solver/switches/knots.h"
#include "solver/switches/scan.h"

// Scanning further ahead would save little, and would coarsen the shortest segment of the scan.
enum { MOST_STEPS_AHEAD = 32 };

// NOLINTNEXTLINE(readability-non-const-parameter): every path has this signature
static void sample_time(void *context, double x, double *margins) {
    (void)margins;
    const Workspace *w = context;
    w->system->evaluate_switches(w->system->context, w->direction * x);
}

static void scan_up_to(Lookahead *ahead, Switches *switches, Workspace *w, double reach) {
    const Path path = {w, sample_time, .unit = 1, .on_state = false};
    Change change;
    const bool found = scan_for_change(switches, &path, ahead->scanned_to, reach, &change);
    ahead->scanned_to = ahead->change_seen = found ? change.seen : reach;
    if (found)
        ahead->change_at = change.at;
}

void lookahead_limit_step(Lookahead *ahead, Switches *switches, Stepper *stepper) {
    Workspace *w = &stepper->workspace;
    const PlannedStep step = stepper_plan(stepper);
    const double step_end = w->direction * step.t, end = w->direction * w->settings->t_end,
                 rounding = 2 * rounding_of(step.t, w->settings->t_start);
    const bool is_adaptive = stepper->control->has_tolerances;
    // knots_even_out needs to know of a table's next row one step earlier.
    const bool evens_out = is_adaptive && switches->tables;
    const double needed = smaller(step_end + (evens_out ? 1 : SLIVER) * step.k + rounding, end);
    // A long segment costs no more to scan than a short one, and serves many steps.
    const double further =
        ahead->scanned_to + smaller(switches->segment_length[0], MOST_STEPS_AHEAD * step.k);
    if (ahead->change_at == INFINITY && ahead->scanned_to < needed)
        scan_up_to(ahead, switches, w, evens_out ? needed : clamp(further, needed, end));

    // A change that misses a fixed time by rounding alone was meant to lie on it.
    const bool end_is_fixed = !is_adaptive || step_end == end;
    if (end_is_fixed && fabs(ahead->change_at - step_end) <= smaller(rounding, step.k / 4))
        ahead->change_at = step_end;
    if (ahead->change_at < w->direction * stepper->clock.limit)
        clock_limit(&stepper->clock, w->direction * ahead->change_at);
    if (evens_out)
        knots_even_out(stepper);
}

double lookahead_arrive(Lookahead *ahead, double now) {
    if (ahead->change_at > now)
        return now;
    ahead->change_at = INFINITY;
    return larger(now, ahead->change_seen);
}
