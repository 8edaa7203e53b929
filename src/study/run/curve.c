#include "study/run/curve.h"

#define VISIBLE_SHARE 0.002 // of a column's range: two pixels in a thousand
// A jump in a helper is never straight. These shares of the step and of the span end the search.
#define SHORTEST_IN_STEP 1e-3
#define SHORTEST_IN_SPAN 1e-5
// Over this share of the shortest piece, a curve is straight and a jump unlikely.
#define GRAIN 1e-6
// The next piece aims this far inside what would show, within these ratios to the last.
#define PIECE_SAFETY 0.9
#define LEAST_PIECE_RATIO 0.1
#define MOST_PIECE_RATIO 4

enum { START, END, INSIDE, INSIDE_COUNT = 2 };
// Uneven and incommensurate, so that no symmetry or period hides behind them.
static const double inside_at[INSIDE_COUNT] = {0.3819660112501051, 0.7071067811865476};

void curve_create(CurveSampler *curve, const Setup *setup, Evaluator *evaluator,
                  Trajectory *trajectory) {
    Arena *arena = setup->arena;
    *curve = (CurveSampler){setup, evaluator, trajectory,
                            .y = NEW(arena, double, evaluator->system.size)};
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
    curve->length = INFINITY;
    for (size_t i = 0; i < curve->columns.count; i++) {
        curve->low[i] = INFINITY;
        curve->high[i] = -INFINITY;
        curve->rounding[i] = 0;
    }
}

static void read_columns(const CurveSampler *curve, double t, double *values) {
    const double *probes = curve->setup->compiled->probes_wanted
                               ? evaluator_probe(curve->evaluator, t, curve->y)
                               : curve->y;
    for (size_t i = 0; i < curve->columns.count; i++) {
        const Column *column = &curve->columns.items[i];
        values[i] = (column->kind == COLUMN_STATE ? curve->y : probes)[column->index];
    }
}

static void sample(CurveSampler *curve, double t, double *values) {
    trajectory_interpolate(curve->trajectory, t, curve->y);
    read_columns(curve, t, values);
    for (size_t i = 0; i < curve->columns.count; i++) {
        if (isfinite(values[i])) {
            curve->low[i] = smaller(values[i], curve->low[i]);
            curve->high[i] = larger(values[i], curve->high[i]);
        }
    }
}

void curve_enter(CurveSampler *curve, double t) {
    const Settings *settings = &curve->setup->settings;
    curve->t = t;
    curve->end = curve->trajectory->point.t;
    curve->shortest = larger(smaller(SHORTEST_IN_STEP * fabs(curve->end - t),
                                     SHORTEST_IN_SPAN * settings_span(settings)),
                             4 * rounding_of(t, curve->end));
    // The range must include the end, or the first piece would be judged by its own rise.
    sample(curve, curve->end, curve->values[END]);
    sample(curve, t, curve->values[START]);
    shake(curve->trajectory->stepper.workspace.settings, curve->y, curve->y,
          curve->evaluator->system.size);
    read_columns(curve, t, curve->noise);
    for (size_t i = 0; i < curve->columns.count; i++)
        curve->noise[i] = fabs(curve->noise[i] - curve->values[START][i]);
}

// How far the worst column strays from its chord, as a multiple of what would show.
static double bend_up_to(CurveSampler *curve, double t) {
    double *const *values = curve->values, bend = 0;
    sample(curve, t, values[END]);
    for (int j = 0; j < INSIDE_COUNT; j++)
        sample(curve, curve->t + inside_at[j] * (t - curve->t), values[INSIDE + j]);
    for (size_t i = 0; i < curve->columns.count; i++) {
        const double visible = larger(curve->noise[i] + curve->rounding[i],
                                      VISIBLE_SHARE * (curve->high[i] - curve->low[i]));
        for (int j = 0; j < INSIDE_COUNT; j++) {
            const double chord =
                values[START][i] + inside_at[j] * (values[END][i] - values[START][i]);
            bend = larger(fabs(values[INSIDE + j][i] - chord) / visible, bend);
        }
    }
    return bend;
}

// A helper that is constant but for rounding has no range to go by, and is nowhere straight.
static void measure_rounding(CurveSampler *curve, double t) {
    double *const *values = curve->values;
    for (int j = 0; j < INSIDE_COUNT; j++)
        sample(curve, t - (j + 1) * GRAIN * (t - curve->t), values[INSIDE + j]);
    for (size_t i = 0; i < curve->columns.count; i++) {
        const double kink = fabs(values[END][i] - 2 * values[INSIDE][i] + values[INSIDE + 1][i]);
        if (isfinite(kink))
            curve->rounding[i] = larger(4 * kink, curve->rounding[i]);
    }
}

bool curve_next(CurveSampler *curve, double *t) {
    for (;;) {
        const double rest = curve->end - curve->t,
                     pieces = ceil(fabs(rest) / larger(curve->length, curve->shortest));
        const bool is_shortest = curve->length <= curve->shortest;
        const double next = pieces > 1 ? curve->t + rest / pieces : curve->end,
                     length = fabs(next - curve->t);
        const double bend = bend_up_to(curve, next);
        // The distance from a chord varies as the square of its length.
        const double ideal =
            length * clamp(PIECE_SAFETY / sqrt(bend), LEAST_PIECE_RATIO, MOST_PIECE_RATIO);
        curve->length = bend > 1 || pieces > 1 ? ideal : larger(ideal, curve->length);
        if (bend > 1 && !is_shortest)
            continue;
        if (bend > 1 && pieces > 1) // at the end of a step, a jump is no accident
            measure_rounding(curve, next);
        double *const reached = curve->values[END];
        curve->values[END] = curve->values[START];
        curve->values[START] = reached;
        *t = curve->t = next;
        return pieces > 1;
    }
}
