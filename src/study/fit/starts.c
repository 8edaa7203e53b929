#include "study/fit/starts.h"

#include "study/fit/plateau.h"

// Where there is no bound, starts reach this far from the config's value: a factor of 100, or
// this many units.
#define LOG_SPREAD log(100)
#define LINEAR_SPREAD 3
enum { MOST_PLATEAUS = 10 }; // the descent from one plateau may end on another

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
                 from = has_lower_bound(value) ? value->least : own - reach,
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
                     job->all->max_steps, job->all->data_norm);
    Search *search = search_create(&residuals);
    for (size_t i; !predictor->watch->stopped && (i = job->next++) < job->count;) {
        search_roughly(search, &job->descents[i]);
        predictor->watch->done++;
    }
}

Starts starts_search(Residuals *residuals, Search *search, size_t added) {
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

    Descent *best = descents;
    for (size_t i = 1; i < count; i++)
        if (descents[i].sum_of_squares < best->sum_of_squares)
            best = &descents[i];
    if (!isinf(best->sum_of_squares))
        for (size_t i = 0; i < MOST_PLATEAUS && plateau_leave(residuals, best); i++)
            search_roughly(search, best);

    Starts starts = {.best = *best};
    starts.best.iterations = 0;
    for (size_t i = 0; i < count; i++) {
        starts.best.iterations += descents[i].iterations;
        starts.reached_best +=
            !residuals_clearly_exceed(residuals, descents[i].sum_of_squares, best->sum_of_squares);
        starts.failed += isinf(descents[i].sum_of_squares) != 0;
    }
    return starts;
}
