#include "study/fit/predictor.h"

#include "base/stopwatch.h"

// Less work than this does not repay a thread's start.
#define LEAST_SECONDS_PER_THREAD 1e-3
// Fewer would leave most lanes empty.
enum { LEAST_RUNS_FOR_LANES = 4 };

static void destroy_arena(void *arena) {
    arena_destroy(arena);
}

// An error in a child arena jumps to its root's handler, so each thread needs a root of its own.
static Arena *arena_for_thread(Arena *owner) {
    Arena *arena = arena_create();
    if (!arena)
        fail_system(owner, "out of memory");
    arena_defer(owner, destroy_arena, arena);
    return arena;
}

Predictor *predictors_create(const Fit *fit, size_t count, Watch *watch) {
    Predictor *predictors = NEW(fit->arena, Predictor, count);
    for (size_t i = 0; i < count; i++)
        predictors[i] = (Predictor){i ? arena_for_thread(fit->arena) : fit->arena, fit, watch,
                                    .is_caller = i == 0};
    return predictors;
}

void predictors_run(Predictor *predictors, size_t count, void (*job)(void *context, size_t member),
                    void *context) {
    Arena **arenas = NEW(predictors->arena, Arena *, count);
    for (size_t i = 0; i < count; i++)
        arenas[i] = predictors[i].arena;
    team_run(arenas, count, job, context, predictors->watch);
    arena_release((void *)arenas);
}

static bool goes_on(void *context, double done) {
    (void)done;
    const Predictor *predictor = context;
    return watch_goes_on(predictor->watch, predictor->is_caller);
}

static Stepper *start(void *context, size_t index) {
    Predictor *predictor = context;
    const Batch *batch = predictor->batch;
    const Data *data = batch->data;
    while (predictor->next_run < predictor->end_run && !predictor->watch->stopped) {
        if (!predictor->trials[index])
            predictor->trials[index] = trial_create(predictor->arena, predictor->fit);
        Trial *trial = predictor->trials[index];
        const size_t run = predictor->next_run++, point = run % batch->count;
        if (trial_begin(trial, data, run / batch->count,
                        batch->values + point * predictor->fit->free.count, batch->effort,
                        batch->predictions + point * data->observations.count))
            return &trial->runner->run.trajectory.stepper;
    }
    return NULL;
}

static bool proceed(void *context, size_t index) {
    Predictor *predictor = context;
    Trial *trial = predictor->trials[index];
    const Outcome stage = trial_proceed(trial, (Monitor){goes_on, predictor});
    if (stage == WAITING)
        return true;
    if (stage == FAILED)
        trial->predictions[0] = NAN;
    const Workspace *w = &trial->runner->run.trajectory.stepper.workspace;
    work_add(&predictor->work, &w->work);
    predictor->lane_runs += w->lane.was_served;
    return false;
}

static void make_runs(Predictor *predictor) {
    const size_t runs = predictor->end_run - predictor->next_run;
    const double started = seconds_now();
    if (predictor->fit->lanes && runs >= LEAST_RUNS_FOR_LANES) {
        if (!predictor->scheduler) {
            predictor->scheduler = NEW(predictor->arena, Scheduler, 1);
            scheduler_create(predictor->arena, predictor->scheduler, predictor->fit->lanes);
        }
        scheduler_run(predictor->scheduler, (RunOwner){predictor, start, proceed});
    } else {
        while (start(predictor, 0))
            proceed(predictor, 0);
    }
    predictor->seconds_per_run = (seconds_now() - started) / (double)runs;
}

typedef struct {
    Predictor *predictors;
    const Batch *batch;
    size_t runs, parts;
    atomic_size_t next_part;
} Division;

static void take_parts(void *context, size_t member) {
    Division *division = context;
    Predictor *predictor = &division->predictors[member];
    predictor->batch = division->batch;
    for (size_t part; (part = division->next_part++) < division->parts;) {
        predictor->next_run = division->runs * part / division->parts;
        predictor->end_run = division->runs * (part + 1) / division->parts;
        make_runs(predictor);
    }
}

void predict(Predictor *predictors, size_t count, const Batch *batch) {
    for (size_t i = 0; i < batch->count * batch->data->observations.count; i++)
        batch->predictions[i] = NAN;
    const size_t runs = batch->count * batch->data->experiments.count;
    const double worthwhile = predictors->seconds_per_run * (double)runs / LEAST_SECONDS_PER_THREAD;
    Division division = {predictors, batch, runs,
                         .parts = (size_t)clamp(worthwhile, 1, (double)size_min(count, runs))};
    if (goes_on(predictors, 0))
        predictors_run(predictors, division.parts, take_parts, &division);
}
