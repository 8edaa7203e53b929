#include "study/fit/starts.h"

// Where there is no bound, starts reach this far from the config's value: a factor of 100, or
// this many units.
#define LOG_SPREAD 4.605170185988092
#define LINEAR_SPREAD 3
// Sums of squares this close count as one minimum.
#define SAME_SHARE 1e-3

// SplitMix64, from 0 to 1.
static double next_random(uint64_t *state) {
    uint64_t z = *state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

// A Latin hypercube: each value's range is cut into `count` parts, and each part is used once.
static void spread(const FreeValue *value, size_t j, Descent *descents, size_t count,
                   uint64_t *state) {
    const double own = coordinate_of(value, value->start),
                 reach = value->is_logarithmic ? LOG_SPREAD : LINEAR_SPREAD,
                 from = value->low > (value->is_logarithmic ? 0 : -INFINITY) ? value->least
                                                                             : own - reach,
                 to = isfinite(value->high) ? value->most : own + reach;
    for (size_t i = 0; i < count; i++) {
        const size_t other = (size_t)(next_random(state) * (double)(i + 1));
        descents[i].point[j] = descents[other].point[j];
        descents[other].point[j] =
            from + (to - from) * ((double)i + next_random(state)) / (double)count;
    }
}

typedef struct {
    const Residuals *all;
    Descent *descents;
    size_t count;
    atomic_size_t next;
} Job;

static void take_starts(void *context, size_t member) {
    Job *job = context;
    Predictor *predictor = &job->all->predictors[member];
    Residuals residuals;
    residuals_create(&residuals, predictor, job->count > 1 ? 1 : job->all->predictor_count,
                     job->all->max_steps);
    Search *search = search_create(&residuals);
    for (size_t i; !predictor->watch->stopped && (i = job->next++) < job->count;) {
        search_roughly(search, &job->descents[i]);
        predictor->watch->done++;
    }
}

Starts starts_search(const Residuals *residuals, size_t added) {
    const Fit *fit = residuals->fit;
    const size_t p = fit->free.count, count = 1 + added;
    Descent *descents = NEW(fit->arena, Descent, count);
    double *points = NEW(fit->arena, double, count *p);
    for (size_t i = 0; i < count; i++)
        descents[i] = (Descent){.point = points + i * p, .sum_of_squares = INFINITY};
    uint64_t state = 0;
    for (size_t j = 0; j < p; j++) {
        points[j] = coordinate_of(&fit->free.items[j], fit->free.items[j].start);
        spread(&fit->free.items[j], j, descents + 1, added, &state);
    }
    Job job = {residuals, descents, count, 0};
    predictors_run(residuals->predictors, size_min(residuals->predictor_count, count), take_starts,
                   &job);

    Starts starts = {.best = descents[0]};
    for (size_t i = 1; i < count; i++)
        if (descents[i].sum_of_squares < starts.best.sum_of_squares)
            starts.best = descents[i];
    const double noise = 10 * ROUGH.rtol * residuals->data_norm,
                 same = starts.best.sum_of_squares * (1 + SAME_SHARE) + noise * noise;
    starts.best.iterations = 0;
    for (size_t i = 0; i < count; i++) {
        starts.best.iterations += descents[i].iterations;
        starts.reached_best += descents[i].sum_of_squares <= same;
        starts.failed += isinf(descents[i].sum_of_squares) != 0;
    }
    return starts;
}
