// Work against precision on one model, for befint and its peers in one process.
// Usage: precision FILE MODEL.so REFERENCE.csv POINTS.csv [KEY=VALUE]...
// The settings are for befint. Writes every point to POINTS.csv.
// Prints the number of states, and the seconds to five digits of befint and of each peer that suits
// the model: inf for one that does not get there.
#include "load.h"
#include "peers.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fit.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PER_DECADE = 4, TOLERANCES = 11 * PER_DECADE + 1 }; // from 1e-2 to 1e-13
enum { BEFINT = PEER_COUNT, SOLVERS };
enum { LEAST_ROUNDS = 3, RUNS_A_TURN = 3 };
#define SECONDS_OF_ROUNDS 4
#define SECONDS_A_TURN 1e-3 // a longer run warms the caches for itself
#define MOST_DIGITS 8.5
// Digits scatter from one tolerance to the next, so a line is fitted to the points this near five.
#define FITTED_DIGITS 1.5
// A peer that takes this many times as long as another at the same tolerance is left out.
#define HOPELESS 50

typedef struct {
    Task task;
    void *solver;
    double digits, seconds;
} Sample;

typedef struct {
    Arena *arena;
    const char *file, *reference_path;
    char **settings;
    size_t setting_count;
    FILE *points;

    Task task;
    double scale; // atol over rtol, and the size below which errors count as absolute
    double *reference, *rows;
    Sample samples[SOLVERS][TOLERANCES];
    size_t counts[SOLVERS];
} Race;

static Runner *befint_create(const Race *race, const Task *task) {
    const char **settings = NEW(race->arena, const char *, race->setting_count + 3);
    settings[0] = arena_format(race->arena, "rtol=%.17g", task->rtol);
    settings[1] = arena_format(race->arena, "atol=%.17g", task->atol);
    memcpy(settings + 2, race->settings, race->setting_count * sizeof *settings);
    return load_runner(race->arena, race->file, settings);
}

static bool befint_solve(Runner *runner, const Task *task, double *rows) {
    Trajectory *trajectory = &runner->run.trajectory;
    const size_t n = task->model->size;
    size_t row = 0;
    double next = row_time(task, row);
    runner_start(runner);
    while (trajectory_next(trajectory) == NEXT_POINT) {
        while (next < trajectory->point.t) {
            trajectory_state_at(trajectory, next, rows + row * n);
            next = row_time(task, ++row);
        }
    }
    memcpy(rows + row * n, trajectory->point.y, n * sizeof *rows);
    return !trajectory_failure(trajectory)->cause;
}

static Sample *sample_begin(Race *race, int solver, double rtol) {
    Sample *sample = &race->samples[solver][race->counts[solver]];
    *sample = (Sample){race->task, .seconds = INFINITY};
    sample->task.rtol = rtol;
    sample->task.atol = rtol * race->scale;
    sample->solver =
        solver == BEFINT ? befint_create(race, &sample->task) : peers[solver].create(&sample->task);
    return sample;
}

static void sample_end(const Sample *sample, int solver) {
    if (solver != BEFINT)
        peers[solver].destroy(sample->solver);
}

// On a busy machine a long run is always interrupted, so elapsed time would favour the short ones.
static double processor_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool sample_run(Sample *sample, int solver, double *rows) {
    const double start = processor_seconds();
    const bool solved = solver == BEFINT ? befint_solve(sample->solver, &sample->task, rows)
                                         : peers[solver].solve(sample->solver, rows);
    if (solved)
        sample->seconds = smaller(sample->seconds, processor_seconds() - start);
    return solved;
}

static bool rows_are_finite(const Race *race, const double *rows) {
    bool finite = true;
    for (size_t i = 0; i < race->task.rows * race->task.model->size; i++)
        finite &= isfinite(rows[i]) != 0;
    return finite;
}

// The seconds of one run; infinite if it fails. GSL calls a run that ends in NaN a success.
static double run_once(Race *race, int solver, double rtol, double *rows) {
    Sample *sample = sample_begin(race, solver, rtol);
    sample_run(sample, solver, rows);
    sample_end(sample, solver);
    return rows_are_finite(race, rows) ? sample->seconds : INFINITY;
}

// The lines are "problem,state,value,scale", where a file goes by its name without folder or
// extension. False if the problem has none.
static bool read_reference(Race *race) {
    FILE *file = fopen(race->reference_path, "r");
    if (!file)
        refuse(race->arena, NOWHERE, "cannot read %s", race->reference_path);
    const char *slash = strrchr(race->file, '/'), *problem = slash ? slash + 1 : race->file;
    const size_t length = strcspn(problem, ".");
    size_t state = 0;
    for (char line[256]; state < race->task.model->size && fgets(line, sizeof line, file);) {
        if (strncmp(line, problem, length) == 0 && line[length] == ',') {
            char *rest;
            race->reference[state++] = strtod(strchr(line + length + 1, ',') + 1, &rest);
            race->scale = strtod(rest + 1, NULL);
        }
    }
    fclose(file);
    return state > 0;
}

// A published answer is for the end alone. Any other comes from a peer, never from befint, and is
// taken along the way too, since many models end at rest.
static void find_reference(Race *race) {
    enum { ROWS = 10 };
    race->reference = NEW(race->arena, double, ROWS * race->task.model->size);
    race->rows = NEW(race->arena, double, ROWS * race->task.model->size);
    race->task.rows = 1;
    if (read_reference(race))
        return;
    if (race->task.model->algebraic)
        refuse(race->arena, NOWHERE, "a model with constraints needs a published solution");
    race->task.rows = ROWS;
    race->scale = 1e-3;
    if (run_once(race, PEER_RK8PD, 1e-14, race->reference) < INFINITY)
        return;
    for (int exponent = 13; exponent >= 10; exponent--)
        if (run_once(race, PEER_DENSE, pow(10, -exponent), race->reference) < INFINITY)
            return;
    refuse(race->arena, NOWHERE, "no peer can make a reference solution");
}

static double correct_digits(const Race *race) {
    double error = 1e-16;
    for (size_t i = 0; i < race->task.rows * race->task.model->size; i++)
        error = larger(error, fabs(race->rows[i] - race->reference[i]) /
                                  (race->scale + fabs(race->reference[i])));
    return rows_are_finite(race, race->rows) ? -log10(error) : 0;
}

static void take_samples(Race *race, int solver) {
    for (int i = 0; i < TOLERANCES; i++) {
        Sample *sample = sample_begin(race, solver, pow(10, -2 - (double)i / PER_DECADE));
        sample->digits = sample_run(sample, solver, race->rows) ? correct_digits(race) : 0;
        if (sample->digits > 2)
            race->counts[solver]++;
        else
            sample_end(sample, solver);
        if (sample->digits > MOST_DIGITS)
            break;
    }
}

static void choose_samples(Race *race) {
    double seconds[PEER_COUNT], least = INFINITY;
    for (int peer = 0; peer < PEER_COUNT; peer++) {
        seconds[peer] = INFINITY;
        if (peer_suits((PeerId)peer, race->task.model))
            seconds[peer] = smaller(run_once(race, peer, 1e-6, race->rows),
                                    run_once(race, peer, 1e-7, race->rows));
        least = smaller(least, seconds[peer]);
    }
    for (int solver = 0; solver < SOLVERS; solver++)
        if (solver == BEFINT || seconds[solver] < HOPELESS * least)
            take_samples(race, solver);
}

// The samples take turns, so that all meet the same noise, and each keeps its best time.
static void time_samples(Race *race) {
    const double end = processor_seconds() + SECONDS_OF_ROUNDS;
    for (int round = 0; round < LEAST_ROUNDS || processor_seconds() < end; round++) {
        for (size_t i = 0; i < TOLERANCES; i++) {
            for (int solver = 0; solver < SOLVERS; solver++) {
                Sample *sample = &race->samples[solver][i];
                const int runs = sample->seconds < SECONDS_A_TURN ? RUNS_A_TURN : 1;
                for (int run = 0; i < race->counts[solver] && run < runs; run++)
                    sample_run(sample, solver, race->rows);
            }
        }
    }
}

// The line is never extended: without points on both sides, the fastest that has five digits
// counts.
static double seconds_to_five_digits(const Sample *samples, size_t count) {
    double digits[TOLERANCES], log_seconds[TOLERANCES], fastest = INFINITY;
    size_t fitted = 0, below = 0;
    for (const Sample *sample = samples; sample < samples + count; sample++) {
        if (sample->digits >= 5)
            fastest = smaller(fastest, sample->seconds);
        if (fabs(sample->digits - 5) <= FITTED_DIGITS) {
            below += sample->digits < 5;
            digits[fitted] = sample->digits;
            log_seconds[fitted++] = log(sample->seconds);
        }
    }
    if (below == 0 || below == fitted)
        return fastest;
    double intercept, slope, unused;
    gsl_fit_linear(digits, 1, log_seconds, 1, fitted, &intercept, &slope, &unused, &unused, &unused,
                   &unused);
    return exp(intercept + 5 * slope);
}

static void report(const Race *race, int solver) {
    const Sample *samples = race->samples[solver];
    printf(" %.4g", seconds_to_five_digits(samples, race->counts[solver]));
    for (const Sample *sample = samples; sample < samples + race->counts[solver]; sample++) {
        fprintf(race->points, "%s,%.3g,%.3f,%.4g\n",
                solver == BEFINT ? "befint" : peers[solver].name, sample->task.rtol, sample->digits,
                sample->seconds);
        sample_end(sample, solver);
    }
}

static void run(void *context) {
    Race *race = context;
    find_reference(race);
    choose_samples(race);
    time_samples(race);
    fprintf(race->points, "solver,rtol,digits,seconds\n");
    printf("%zu", race->task.model->size);
    report(race, BEFINT);
    for (int peer = 0; peer < PEER_COUNT; peer++)
        if (peer_suits((PeerId)peer, race->task.model))
            report(race, peer);
    printf("\n");
}

int main(int argc, char **argv) {
    if (argc < 5)
        return 2;
    gsl_set_error_handler_off();
    Race race = {arena_create(),
                 argv[1],
                 argv[3],
                 argv + 5,
                 (size_t)argc - 5,
                 fopen(argv[4], "w"),
                 .task.model = open_model(argv[2])};
    if (!race.arena || !race.points || !race.task.model)
        return 2;
    Error error;
    const bool done = arena_try(race.arena, run, &race, &error);
    if (!done)
        fprintf(stderr, "precision: %s: %s\n", race.file, error.message);
    return fclose(race.points) != 0 || !done;
}
