#include "study/rows/segment.h"

#include "study/rows/column_sources.h"

// Noise is measured over this fraction of a step: too short for a true bend to show.
#define GRAIN 1e-10
// A jump of more than this fraction of the value is not put down to rounding.
#define HIGHEST_STAIR 1e-5

// One look at the jitter may happen to see little of the noise.
#define NOISE_PER_JITTER 8

// Where a fit is tested. Irrational, so that no symmetry or period hides its error.
static const double test_at[SEGMENT_TESTS] = {-0.1458980337503155, 0.5615528128088303};

void segment_create(Segment *segment, Run *run) {
    const Setup *setup = run->setup;
    const size_t subjects = setup->compiled->subjects.count;
    Arena *arena = setup->arena;
    *segment = (Segment){setup,
                         run,
                         .y = NEW(arena, double, run->evaluator.system.size),
                         .subjects = subjects,
                         .samples = NEW(arena, double, (SEGMENT_SAMPLES * subjects)),
                         .trial = NEW(arena, double, 2 * subjects),
                         .fits = NEW(arena, Polynomial, subjects),
                         .noise = NEW(arena, double, subjects)};
    for (int degree = 2; degree <= HIGHEST_DEGREE; degree++)
        nodes_create(&segment->nodes[degree], degree);
}

void segment_sample(const Segment *segment, double t, double *values) {
    const Compiled *compiled = segment->setup->compiled;
    Trajectory *trajectory = &segment->run->trajectory;
    const double *y = trajectory_state_at(trajectory, t, segment->y),
                 *probes = compiled->summarises_probes ? trajectory_probe(trajectory, t, y) : y;
    const ColumnSources sources = column_sources(&segment->run->evaluator, &t, y, probes);
    for (size_t i = 0; i < segment->subjects; i++)
        values[i] = column_value(&sources, &compiled->subjects.items[i]);
}

// A state is a polynomial already, so one test will do for it.
static int tests_of(const Segment *segment) {
    return segment->setup->compiled->summarises_probes ? SEGMENT_TESTS : 1;
}

void segment_fit(Segment *segment, double start, double end, int degree) {
    const Nodes *nodes = &segment->nodes[degree];
    segment->degree = degree;
    segment->count = degree + 1 + tests_of(segment);
    segment->start = segment->t[0] = start;
    segment->end = end;
    for (int j = 1; j < segment->count; j++) {
        segment->t[j] =
            j == degree ? end
                        : segment_time(segment, j < degree ? nodes->x[j] : test_at[j - degree - 1]);
        segment_sample(segment, segment->t[j], segment_values(segment, j));
    }
    for (size_t i = 0; i < segment->subjects; i++)
        segment->fits[i] = polynomial_through(nodes, segment->samples + i, segment->subjects);
}

Spread segment_spread(const Segment *segment, size_t i) {
    Spread spread = {INFINITY, -INFINITY, false, true};
    for (int j = 0; j < segment->count; j++) {
        const double value = segment_values(segment, j)[i];
        const bool is_finite = isfinite(value);
        spread.low = smaller(value, spread.low);
        spread.high = larger(value, spread.high);
        spread.any_finite |= is_finite;
        spread.all_finite &= is_finite;
    }
    return spread;
}

double segment_fit_error(const Segment *segment, size_t i) {
    double error = 0;
    for (int test = 0; test < tests_of(segment); test++) {
        const double value = segment_values(segment, segment->degree + 1 + test)[i];
        error = larger(fabs(polynomial_at(&segment->fits[i], test_at[test]) - value), error);
    }
    return error;
}

// A subject such as sin(t)^2 + cos(t)^2 - 1 is all rounding, and no polynomial fits it to rtol.
void segment_measure_noise(Segment *segment, double step) {
    const double t = segment->t[segment->count - 1], room = fabs(segment->end - segment->start) / 8,
                 apart = smaller(larger(GRAIN * step, 16 * rounding_of(t, 0)), room);
    const double *middle = segment_values(segment, segment->count - 1);
    double *before = segment->trial, *after = segment->trial + segment->subjects;
    segment_sample(segment, t - apart, before);
    segment_sample(segment, t + apart, after);
    for (size_t i = 0; i < segment->subjects; i++) {
        const double jitter = fabs(before[i] - 2 * middle[i] + after[i]);
        if (isfinite(jitter))
            segment->noise[i] = larger(NOISE_PER_JITTER * jitter, segment->noise[i]);
    }
}

void segment_allow_for_stairs(Segment *segment) {
    for (size_t i = 0; i < segment->subjects; i++)
        if (isfinite(segment->samples[i]))
            segment->noise[i] = larger(smaller(NOISE_PER_JITTER * segment_fit_error(segment, i),
                                               HIGHEST_STAIR * fabs(segment->samples[i])),
                                       segment->noise[i]);
}
