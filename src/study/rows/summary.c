#include "study/rows/summary.h"

#include "study/rows/pole_search.h"

// A fit must be good to this fraction of rtol, within these bounds.
#define FRACTION_OF_RTOL 0.1
#define TIGHTEST 1e-12
#define LOOSEST 1e-7
// The shortest segment, a fraction of the step, is accepted even if it does not fit. It grows with
// each misfit near that length, so that a subject that is nowhere smooth cannot stall the run.
#define SHORTEST_AT_FIRST 0x1p-48
#define SHORTEST_AT_LAST 0x1p-14
#define NEARLY_SHORTEST 1000 // times the bound
#define SHORTEST_GROWTH 1.2  // at each such misfit
// segment_ratio shrinks segments even for a misfit somewhat under 1, so noise of that size could
// shrink them without end. Under SHORT of a step, noise is therefore measured from this misfit on.
#define SHORT 1e-3
#define LEAST_ERROR_THAT_SHRINKS 0.1
// A singularity looks like noise too, so measured noise is halved after each segment. That stops
// once a step has had this many tiny segments, which only true noise would cause.
#define TINY 1e-6
enum { MOST_TINY_SEGMENTS = 2000 };
// A new extreme is read from the solution rather than the fit, unless there are more subjects than
// this: with a sample for each subject, the work grows as their square.
enum { WIDEST_SAMPLED_AGAIN = 256 };

Summary *summary_create(Run *run) {
    const Setup *setup = run->setup;
    Summary *s = NEW(setup->arena, Summary, 1);
    s->cells = NEW(setup->arena, double, (SUMMARY_KINDS * setup->compiled->subjects.count));
    segment_create(&s->segment, run);
    return s;
}

void summary_start(Summary *s) {
    const Setup *setup = s->segment.setup;
    const double direction = direction_of(&setup->settings);
    s->has_begun = s->is_at_switch = false;
    s->from = s->covered.at =
        direction * larger(direction * setup->rows.from, direction * setup->settings.t_start);
    s->step_end = s->pole_at = NAN;
    s->covered.length = INFINITY;
    s->tolerance = clamp(FRACTION_OF_RTOL * setup->settings.rtol, TIGHTEST, LOOSEST);
    memset(s->segment.noise, 0, s->segment.subjects * sizeof(double));
}

static double *cells_of(const Summary *s, size_t subject) {
    return &s->cells[subject * SUMMARY_KINDS];
}

// A NaN makes the extremes NaN for good. Of equal extremes the first stands.
static void note_value(double *cells, double t, double value) {
    if (isnan(value)) {
        cells[SUMMARY_MAX] = cells[SUMMARY_MIN] = NAN;
        cells[SUMMARY_ARGMAX] = cells[SUMMARY_ARGMIN] = NAN;
    }
    if (value > cells[SUMMARY_MAX]) {
        cells[SUMMARY_MAX] = value;
        cells[SUMMARY_ARGMAX] = t;
    }
    if (value < cells[SUMMARY_MIN]) {
        cells[SUMMARY_MIN] = value;
        cells[SUMMARY_ARGMIN] = t;
    }
}

// Moves to `t`, which is no more than a rounding error away, with whatever jump lies there.
static void jump_to(Summary *s, double t) {
    segment_sample(&s->segment, t, s->segment.samples);
    for (size_t i = 0; i < s->segment.subjects; i++) {
        double *cells = cells_of(s, i);
        const double value = s->segment.samples[i];
        if (!s->has_begun) {
            cells[SUMMARY_MAX] = cells[SUMMARY_MIN] = value;
            cells[SUMMARY_ARGMAX] = cells[SUMMARY_ARGMIN] = t;
            cells[SUMMARY_INTEGRAL] = 0;
        }
        note_value(cells, t, value);
        if (isfinite(value))
            cells[SUMMARY_INTEGRAL] += (t - s->covered.at) * value;
    }
    s->has_begun = true;
    s->covered.at = t;
}

// The degree of the step's own polynomial fits a state exactly. A helper is given a higher one.
static int degree_for_step(const Summary *s) {
    const int own =
        (int)larger(stepper_finished_step(&s->segment.run->trajectory.stepper)->degree, 2);
    if (s->covered.length < s->step)
        return HIGHEST_DEGREE;
    if (!s->segment.setup->compiled->summarises_probes)
        return own;
    return own > 2 ? HIGHEST_DEGREE : 4;
}

static bool has_many_tiny_segments(const Summary *s) {
    return s->tiny_segments >= MOST_TINY_SEGMENTS;
}

// The worst fit's error, as a multiple of what is allowed.
static double misfit(const Summary *s) {
    const Segment *segment = &s->segment;
    // Rounding of t moves the samples off the nodes, by up to this fraction of the segment.
    const double blur = 16 * rounding_of(segment->end, segment->setup->settings.t_start) /
                        fabs(segment->end - segment->start);
    double worst = 0;
    for (size_t i = 0; i < segment->subjects; i++) {
        const Spread spread = segment_spread(segment, i);
        if (!spread.all_finite) {
            if (spread.any_finite && isfinite(cells_of(s, i)[SUMMARY_INTEGRAL]))
                return INFINITY;
            continue;
        }
        const double allowed = s->tolerance * larger(-spread.low, spread.high) +
                               blur * (spread.high - spread.low) + DBL_MIN;
        // Noise does not shrink with the segment, so it must not keep the segment from growing.
        worst = larger((segment_fit_error(segment, i) - segment->noise[i]) / allowed, worst);
    }
    return worst;
}

// The same, once noise has had the chance to explain a misfit.
static double misfit_beyond_noise(Summary *s) {
    const double error = misfit(s);
    const bool is_short = fabs(s->segment.end - s->segment.start) < SHORT * s->step;
    if (!(error > (is_short ? LEAST_ERROR_THAT_SHRINKS : 1)))
        return error;
    segment_measure_noise(&s->segment, s->step);
    if (has_many_tiny_segments(s))
        segment_allow_for_stairs(&s->segment);
    return misfit(s);
}

static void note_turns(double *cells, const Segment *segment, size_t i) {
    const Polynomial *fit = &segment->fits[i];
    const double reach = polynomial_reach(fit);
    if (!(fit->c[0] + reach > cells[SUMMARY_MAX] || fit->c[0] - reach < cells[SUMMARY_MIN]))
        return;
    double x[HIGHEST_DEGREE];
    for (int j = 0, turns = polynomial_turns(fit, x); j < turns; j++) {
        const double t = segment_time(segment, x[j]);
        double value = polynomial_at(fit, x[j]);
        if (segment->subjects <= WIDEST_SAMPLED_AGAIN &&
            (value > cells[SUMMARY_MAX] || value < cells[SUMMARY_MIN])) {
            segment_sample(segment, t, segment->trial);
            value = segment->trial[i];
        }
        note_value(cells, t, value);
    }
}

static void note_pole(Summary *s, size_t i) {
    double *integral = &cells_of(s, i)[SUMMARY_INTEGRAL];
    const double step_start = s->step_end - direction_of(&s->segment.setup->settings) * s->step,
                 t = isnan(*integral)
                         ? NAN
                         : pole_search(&s->segment, i, interval_between(step_start, s->step_end));
    if (isnan(t))
        return;
    *integral = NAN;
    if (isnan(s->pole_at)) {
        s->pole_at = t;
        s->pole_of = i;
    }
}

static void accept(Summary *s, bool fits) {
    Segment *segment = &s->segment;
    const double *last = segment_values(segment, segment->degree),
                 *inner = segment_values(segment, segment->degree + 1);
    for (size_t i = 0; i < segment->subjects; i++) {
        double *cells = cells_of(s, i);
        if (s->covered.length < s->step)
            note_pole(s, i);
        // An end may be infinite where the integral is not.
        const double mean = polynomial_mean(&segment->fits[i]);
        cells[SUMMARY_INTEGRAL] +=
            (segment->end - segment->start) * (isfinite(mean) ? mean : inner[i]);
        if (fits && isfinite(mean))
            note_turns(cells, segment, i);
        else
            for (int j = 1; j < segment->degree; j++)
                note_value(cells, segment->t[j], segment_values(segment, j)[i]);
        note_value(cells, segment->end, segment->samples[i] = last[i]);
        if (!has_many_tiny_segments(s))
            segment->noise[i] /= 2;
    }
    s->covered.at = segment->end;
}

static void try_segment(Summary *s, double target) {
    s->covered.end = target;
    const double end = subdivision_next(&s->covered), length = fabs(end - s->covered.at);
    segment_fit(&s->segment, s->covered.at, end, degree_for_step(s));
    s->tiny_segments += length < TINY * s->step;

    const double error = misfit_beyond_noise(s);
    const bool fits = !(error > 1);
    // While whole steps fit, as they mostly do, there is no length to control.
    if ((fits && s->covered.length == INFINITY) ||
        subdivision_judge(&s->covered, end, fits, segment_ratio(error, s->segment.degree + 1)))
        accept(s, fits);
    if (!fits && length < NEARLY_SHORTEST * s->covered.shortest)
        s->covered.shortest =
            larger(smaller(SHORTEST_GROWTH * s->covered.shortest, SHORTEST_AT_LAST * s->step),
                   s->covered.shortest);
}

static void enter_step(Summary *s) {
    s->step_end = s->segment.run->trajectory.point.t;
    s->step = fabs(s->step_end - s->covered.at);
    s->tiny_segments = 0;
    s->covered.shortest =
        larger(SHORTEST_AT_FIRST * s->step, 4 * rounding_of(s->covered.at, s->step_end));
    if (s->covered.length > 2 * s->step)
        s->covered.length = INFINITY;
}

// A helper may jump anywhere within rounding of a switch, so segments keep this far from one.
static double clearance(const Summary *s, double t) {
    const double at = s->covered.at, step = s->segment.run->trajectory.stepper.step.k;
    return copysign(smaller(4 * rounding_of(larger(fabs(at), fabs(t)), step), fabs(t - at) / 4),
                    t - at);
}

bool summary_reach(Summary *s, double t) {
    const Point *point = &s->segment.run->trajectory.point;
    if (direction_of(&s->segment.setup->settings) * (t - s->covered.at) < 0)
        return true;
    if (!s->has_begun || t == s->covered.at)
        jump_to(s, s->covered.at);
    if (s->step_end != point->t)
        enter_step(s);
    if (s->is_at_switch && t != s->covered.at) {
        jump_to(s, s->covered.at + clearance(s, t));
        s->is_at_switch = false;
    }
    s->is_at_switch |= t == point->t && point->is_left_limit;
    for (const double end = s->is_at_switch ? t - clearance(s, t) : t; s->covered.at != end;) {
        if (!run_tick(s->segment.run, 1))
            return false;
        try_segment(s, end);
    }
    if (s->covered.at != t)
        jump_to(s, t);
    for (size_t i = 0; i < s->segment.subjects; i++) {
        double *cells = cells_of(s, i);
        cells[SUMMARY_MEAN] =
            t == s->from ? s->segment.samples[i] : cells[SUMMARY_INTEGRAL] / (t - s->from);
    }
    return true;
}

void summary_warn(const Summary *s) {
    const Setup *setup = s->segment.setup;
    if (!isnan(s->pole_at))
        warn(setup->arena, NOWHERE,
             "'%s' has a pole at t = %.12g, or a peak too narrow to follow; from there on it has "
             "no integral or mean, and its extremes mean nothing\nlook for a division by something "
             "that reaches zero, or leave "
             "that time out with t_end or output.from",
             setup->compiled->subjects.items[s->pole_of].name, s->pole_at);
}
