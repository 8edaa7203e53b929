// The time of a run, kept as t = start + position * spacing, from where the run last (re)started.
// So a late start costs no precision, a fixed step gathers no rounding from repeated sums, and the
// position rises whichever way time runs. A `step_size` is measured in positions.
#ifndef SOLVER_CONTROL_CLOCK_H
#define SOLVER_CONTROL_CLOCK_H

#include "base/compiler.h"
#include "base/grid.h"
#include "base/numeric.h"
#include "solver/schemes/scheme.h"

// A remainder under this fraction of a step joins the step before.
#define SLIVER 1e-7
// Below this, the rounding of a step would itself underflow.
#define SHORTEST_TIME_STEP (DBL_MIN / DBL_EPSILON)

typedef struct {
    Grid grid;
    double unit; // the time from one position to the next; positive
    double position, t;
    double limit, limit_position, limit_rounding; // a time that no step may pass
} Clock;

static inline void clock_limit(Clock *clock, double limit) {
    clock->limit = limit;
    clock->limit_position = (limit - clock->grid.start) / clock->grid.spacing;
    clock->limit_rounding = rounding_of(limit, clock->grid.start) / clock->unit;
}

// With `on_grid`, whole positions give decimal times: 0.3, and not 3 * 0.1.
static inline void clock_start(Clock *clock, double t, double spacing, bool on_grid) {
    clock->grid = on_grid ? grid_create(t, spacing) : (Grid){.start = t, .spacing = spacing};
    clock->unit = fabs(spacing);
    clock->position = 0;
    clock->t = t;
    clock_limit(clock, clock->limit);
}

// How far a step may be stretched to end on the limit.
static inline double step_slack(double step_size, double limit_rounding) {
    return smaller(SLIVER * step_size + limit_rounding, step_size / 2);
}

static inline bool step_falls_short(double remaining, double step_size, double limit_rounding) {
    return remaining > step_size + step_slack(step_size, limit_rounding);
}

// Whether a step of this size still moves the clock by more than rounding.
static inline bool step_advances(double position, double step_size, double unit) {
    return (step_size > 4 * DBL_EPSILON * fabs(position)) & (step_size * unit > SHORTEST_TIME_STEP);
}

// The step of `step_size` to the position `target`, cut or stretched if the limit is within reach.
static inline PlannedStep clock_plan(const Clock *clock, double step_size, double target) {
    double remaining = clock->limit_position - clock->position;
    if (step_falls_short(remaining, step_size, clock->limit_rounding))
        return (PlannedStep){
            .k = step_size * clock->unit, .t = grid_at(&clock->grid, target), .position = target};
    return (PlannedStep){.k = remaining * clock->unit,
                         .t = clock->limit,
                         .position = clock->limit_position,
                         .reaches_limit = true};
}

// The step to the next whole position.
HOT_INLINE PlannedStep clock_plan_fixed(const Clock *clock) {
    const double next = clock->position + 1;
    const bool on_grid = clock->position == (double)(long long)clock->position;
    if (on_grid && next + 1 < clock->limit_position)
        return (PlannedStep){.k = clock->unit, .t = grid_at(&clock->grid, next), .position = next};

    const double target =
        on_grid ? next : floor(clock->position + step_slack(1, clock->limit_rounding)) + 1;
    PlannedStep step = clock_plan(clock, target - clock->position, target);
    // A limit that misses the grid by rounding alone was meant to lie on it.
    if (step.reaches_limit &&
        fabs(step.position - target) <= smaller(clock->limit_rounding, step.k / clock->unit / 4)) {
        step.k = (target - clock->position) * clock->unit;
        step.position = target;
    }
    return step;
}

static inline void clock_advance(Clock *clock, const PlannedStep *step) {
    clock->position = step->position;
    clock->t = step->t;
}

#endif
