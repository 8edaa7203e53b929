// Work against precision on the test set, for befint and its peers in one process.
// Usage: precision REFERENCE.csv POINTS.csv
// Writes every point to the second file, and prints the times to five correct digits.
#include "base/stopwatch.h"
#include "peers.h"
#include "study/run/runner.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fit.h>
#include <stdio.h>
#include <stdlib.h>

enum { SOLVERS = 3, TOLERANCES = 43, ROUNDS = 15 }; // six tolerances a decade, from 1e-3 to 1e-10
// Digits scatter from one tolerance to the next, so a line is fitted to the points this near five.
#define FITTED_DIGITS 1.5

typedef struct {
    double value[MOST_STATES], scale;
} Answer;

static Runner *runner; // for the problem at hand

static void *befint_create(Task *task) {
    runner->setup.settings.rtol = task->rtol;
    for (size_t i = 0; i < task->problem->size; i++)
        runner->setup.atol[i] = task->atol;
    return runner;
}

static bool befint_solve(void *solver, double *y) {
    Trajectory *trajectory = &((Runner *)solver)->trajectory;
    runner_start(solver);
    while (trajectory_next(trajectory))
        continue;
    memcpy(y, trajectory->point.y, runner->evaluator.system.size * sizeof *y);
    return !trajectory_failure(trajectory)->cause;
}

static void befint_destroy(void *solver) {
    (void)solver;
}

static const Peer befint_peer = {"befint", befint_create, befint_solve, befint_destroy};
static const Peer *const solvers[SOLVERS] = {&befint_peer, &cvode_peer, &msbdf_peer};

static Answer read_answer(const char *path, const char *problem) {
    Answer answer = {0};
    FILE *file = fopen(path, "r");
    char line[256];
    for (size_t state = 0; file && fgets(line, sizeof line, file);) {
        char *rest = strchr(line, ',');
        if (rest && strncmp(line, problem, strlen(problem)) == 0) {
            answer.value[state++] = strtod(strchr(rest + 1, ',') + 1, &rest);
            answer.scale = strtod(rest + 1, NULL);
        }
    }
    if (!file || fclose(file) != 0)
        abort();
    return answer;
}

static double correct_digits(const double *y, const Answer *answer, size_t n) {
    double error = 0;
    for (size_t i = 0; i < n; i++)
        error =
            larger(error, fabs(y[i] - answer->value[i]) / (answer->scale + fabs(answer->value[i])));
    return -log10(error);
}

typedef struct {
    double digits[TOLERANCES], log_seconds[TOLERANCES];
    size_t count;
} Samples;

// The solvers take turns, three runs at a time, and each keeps its best.
static void measure(Task *task, const Answer *answer, Samples samples[SOLVERS], FILE *points) {
    void *workspaces[SOLVERS];
    double seconds[SOLVERS], digits[SOLVERS], y[MOST_STATES];
    for (int s = 0; s < SOLVERS; s++) {
        workspaces[s] = solvers[s]->create(task);
        digits[s] = solvers[s]->solve(workspaces[s], y)
                        ? correct_digits(y, answer, task->problem->size)
                        : NAN;
        seconds[s] = INFINITY;
    }
    for (int turn = 0; turn < ROUNDS * SOLVERS; turn++) {
        const int s = turn / 3 % SOLVERS;
        const double start = seconds_now();
        if (digits[s] > 0 && solvers[s]->solve(workspaces[s], y))
            seconds[s] = smaller(seconds[s], seconds_now() - start);
    }
    for (int s = 0; s < SOLVERS; s++) {
        solvers[s]->destroy(workspaces[s]);
        if (seconds[s] < INFINITY)
            fprintf(points, "%s,%s,%.3g,%.3f,%.4g\n", task->problem->name, solvers[s]->name,
                    task->rtol, digits[s], seconds[s]);
        if (fabs(digits[s] - 5) <= FITTED_DIGITS) {
            samples[s].digits[samples[s].count] = digits[s];
            samples[s].log_seconds[samples[s].count++] = log(seconds[s]);
        }
    }
}

static double seconds_to_five_digits(const Samples *samples) {
    double intercept, slope, unused;
    gsl_fit_linear(samples->digits, 1, samples->log_seconds, 1, samples->count, &intercept, &slope,
                   &unused, &unused, &unused, &unused);
    return exp(intercept + 5 * slope);
}

typedef struct {
    Arena *arena;
    const char *reference;
    FILE *points;
} Job;

static void run(void *context) {
    const Job *job = context;
    double mean[SOLVERS] = {0};
    printf("%-14s %9s %9s %9s   microseconds to five digits\n", "", "befint", "cvode", "msbdf");
    for (const CompiledProblem *problem = testset; problem < testset + TESTSET_SIZE; problem++) {
        Inputs *inputs = NEW(job->arena, Inputs, 1);
        inputs->arena = job->arena;
        runner = runner_for_config(config_load(inputs, problem->name, NULL, 0));
        const Answer answer = read_answer(job->reference, problem->name);
        Samples samples[SOLVERS] = {0};
        for (int i = 0; i < TOLERANCES; i++) {
            const double rtol = pow(10, -3 - i / 6.0);
            measure(&(Task){problem, 0.04, runner->setup.initial, runner->setup.settings.t_end,
                            rtol, rtol * answer.scale},
                    &answer, samples, job->points);
        }
        printf("%-14s", problem->name);
        for (int s = 0; s < SOLVERS; s++) {
            printf(" %9.0f", 1e6 * seconds_to_five_digits(&samples[s]));
            mean[s] += log(seconds_to_five_digits(&samples[s])) / TESTSET_SIZE;
        }
        printf("\n");
    }
    printf("%-14s %9.2f %9.2f %9.2f   geometric mean\n", "ratio", 1.0, exp(mean[1] - mean[0]),
           exp(mean[2] - mean[0]));
}

int main(int argc, char **argv) {
    gsl_set_error_handler_off();
    Job job = {arena_create(), argc == 3 ? argv[1] : NULL, argc == 3 ? fopen(argv[2], "w") : NULL};
    if (!job.arena || !job.points)
        return 2;
    fprintf(job.points, "problem,solver,rtol,digits,seconds\n");
    Error error;
    const bool done = arena_try(job.arena, run, &job, &error);
    if (!done)
        fprintf(stderr, "precision: %s\n", error.message);
    return fclose(job.points) != 0 || !done;
}
