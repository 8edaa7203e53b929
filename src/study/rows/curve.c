#include "study/rows/curve.h"

#define VISIBLE_FRACTION 0.002 // of a column's range: two pixels in a thousand
// A segment across a jump is never straight, so none is cut below these fractions of step and span.
#define SHORTEST_IN_STEP 1e-3
#define SHORTEST_IN_SPAN 1e-5
// Rounding is measured over this fraction of a segment: too short for a true bend to show.
#define GRAIN 1e-6

enum { START, END, INSIDE, INSIDE_COUNT = 2 };
// Where a segment is tested. Irrational, so that no symmetry or period makes a bend look straight.
static const double inside_at[INSIDE_COUNT] = {0.3819660112501051, 0.7071067811865476};

void curve_create(CurveSampler *curve, Run *run) {
    const Setup *setup = run->setup;
    Arena *arena = setup->arena;
    *curve = (CurveSampler){run, .y = NEW(arena, double, run->evaluator.system.size)};
    for (size_t i = 0; i < setup->compiled->columns.count; i++) {
        Column column = setup->compiled->columns.items[i];
        if (column.kind == COLUMN_SUMMARY) // which bends where its subject does
            column = setup->compiled->subjects.items[column.index / SUMMARY_KINDS];
        if (column.kind == COLUMN_STATE || column.kind == COLUMN_PROBE)
            PUSH(arena, curve->columns, column);
    }
    curve->low = NEW(arena, double, curve->columns.count);
    curve->high = NEW(arena, double, curve->columns.count);
    curve->rounding = NEW(arena, double, curve->columns.count);
    curve->noise = NEW(arena, double, curve->columns.count);
    for (size_t i = 0; i < COUNT_OF(curve->values); i++)
        curve->values[i] = NEW(arena, double, curve->columns.count);
}

void curve_start(CurveSampler *curve) {
    curve->step.length = INFINITY;
    for (size_t i = 0; i < curve->columns.count; i++) {
        curve->low[i] = INFINITY;
        curve->high[i] = -INFINITY;
        curve->rounding[i] = 0;
    }
}

static void read_columns(const CurveSampler *curve, double t, const double *y, double *values) {
    Run *run = curve->run;
    const double *probes =
        run->setup->compiled->probes_wanted ? trajectory_probe(&run->trajectory, t, y) : y;
    for (size_t i = 0; i < curve->columns.count; i++) {
        const Column *column = &curve->columns.items[i];
        values[i] = (column->kind == COLUMN_STATE ? y : probes)[column->index];
    }
}

// Returns the state.
static const double *sample(CurveSampler *curve, double t, double *values) {
    const double *y = trajectory_state_at(&curve->run->trajectory, t, curve->y);
    read_columns(curve, t, y, values);
    for (size_t i = 0; i < curve->columns.count; i++) {
        if (isfinite(values[i])) {
            curve->low[i] = smaller(values[i], curve->low[i]);
            curve->high[i] = larger(values[i], curve->high[i]);
        }
    }
    return y;
}

void curve_enter(CurveSampler *curve, double t) {
    const Trajectory *trajectory = &curve->run->trajectory;
    const double end = trajectory->point.t;
    curve->step =
        (Subdivision){t, end, curve->step.length,
                      larger(smaller(SHORTEST_IN_STEP * fabs(end - t),
                                     SHORTEST_IN_SPAN * settings_span(&trajectory->settings)),
                             4 * rounding_of(t, end))};
    // The range must include the end, or the first segment would be judged by its own rise.
    sample(curve, end, curve->values[END]);
    workspace_perturb(&trajectory->stepper.workspace, curve->y,
                      sample(curve, t, curve->values[START]));
    read_columns(curve, t, curve->y, curve->noise);
    for (size_t i = 0; i < curve->columns.count; i++)
        curve->noise[i] = fabs(curve->noise[i] - curve->values[START][i]);
}

// How far the worst column strays from its chord, as a multiple of what would show.
static double bend_up_to(CurveSampler *curve, double t) {
    double *const *values = curve->values, bend = 0;
    sample(curve, t, values[END]);
    for (int j = 0; j < INSIDE_COUNT; j++)
        sample(curve, curve->step.at + inside_at[j] * (t - curve->step.at), values[INSIDE + j]);
    for (size_t i = 0; i < curve->columns.count; i++) {
        const double visible = larger(curve->noise[i] + curve->rounding[i],
                                      VISIBLE_FRACTION * (curve->high[i] - curve->low[i]));
        for (int j = 0; j < INSIDE_COUNT; j++) {
            const double chord =
                values[START][i] + inside_at[j] * (values[END][i] - values[START][i]);
            bend = larger(fabs(values[INSIDE + j][i] - chord) / visible, bend);
        }
    }
    return bend;
}

// The range of sin(t)^2 + cos(t)^2 is all rounding, so against it no segment looks straight. This
// measures such jitter by a second difference, so that later segments can allow for it.
static void measure_rounding(CurveSampler *curve, double t) {
    double *const *values = curve->values;
    for (int j = 0; j < INSIDE_COUNT; j++)
        sample(curve, t - (j + 1) * GRAIN * (t - curve->step.at), values[INSIDE + j]);
    for (size_t i = 0; i < curve->columns.count; i++) {
        const double kink = fabs(values[END][i] - 2 * values[INSIDE][i] + values[INSIDE + 1][i]);
        if (isfinite(kink))
            curve->rounding[i] = larger(4 * kink, curve->rounding[i]);
    }
}

bool curve_next(CurveSampler *curve, double *t) {
    for (Subdivision *step = &curve->step;;) {
        const double next = subdivision_next(step), bend = bend_up_to(curve, next);
        // The distance from a chord varies as the square of its length.
        if (!subdivision_judge(step, next, !(bend > 1), segment_ratio(bend, 2)))
            continue;
        if (bend > 1 && next != step->end) // a step may end on a true jump, which is not rounding
            measure_rounding(curve, next);
        double *const reached = curve->values[END];
        curve->values[END] = curve->values[START];
        curve->values[START] = reached;
        *t = step->at = next;
        return next != step->end;
    }
}
