#include "study/run/runner.h"

#include "problem/resolve.h"
#include "problem/solver_settings.h"
#include "study/check/atol_fault.h"
#include "study/run/diagnosis.h"

// A point costs about a pass over the graph, and these make a tick about a millisecond.
enum { OPERATIONS_PER_TICK = 1 << 18, MOST_POINTS_PER_TICK = 4096 };

Runner *runner_create(Arena *arena, const Compiled *compiled, RowChoice default_rows) {
    const Model *model = compiled->model;
    Runner *runner = NEW(arena, Runner, 1);
    setup_create(arena, &runner->setup, compiled, default_rows);
    evaluator_create(arena, &runner->evaluator, model);
    trajectory_create(arena, &runner->trajectory, &runner->evaluator.system);
    runner->below_atol = SIZE_MAX;
    rows_create(&runner->rows, &runner->setup, &runner->evaluator, &runner->trajectory);
    runner->points_per_tick =
        size_min(OPERATIONS_PER_TICK / model->graph.nodes.count + 1, MOST_POINTS_PER_TICK);
    return runner;
}

Runner *runner_for_config(const Config *config) {
    Arena *arena = config->inputs->arena;
    const Problem *problem = problem_read(config);
    problem_check_parameters(problem);
    const Method *method;
    Control control;
    choose_method(arena, config, &method, &control);
    Runner *runner = runner_create(
        arena, compile(arena, problem, config, options_for_method(config, method, control)),
        ROWS_CURVE);
    setup_parameters(&runner->setup, config);
    setup_resolve(&runner->setup);
    setup_warn(&runner->setup);
    return runner;
}

void runner_start_with(Runner *runner, const Settings *settings) {
    runner->evaluator.registers.interpreted = runner->setup.interpreted;
    evaluator_set_parameters(&runner->evaluator, runner->setup.parameters);
    trajectory_start(&runner->trajectory, settings, runner->setup.initial);
}

double runner_progress(const Runner *runner) {
    const Settings *settings = trajectory_settings(&runner->trajectory);
    return settings->t_end == settings->t_start ? 1
                                                : (runner->trajectory.point.t - settings->t_start) /
                                                      (settings->t_end - settings->t_start);
}

Check *runner_check(Runner *runner) {
    if (!runner->check)
        runner->check = check_create(&runner->setup, &runner->trajectory, runner->points_per_tick);
    return runner->check;
}

// The word for the cause of a failure, or NULL.
static const char *diagnose(Runner *runner) {
    const Cause cause = trajectory_failure(&runner->trajectory)->cause;
    const Setup *setup = &runner->setup;
    const bool may_be_atol = cause == FAILURE_UNDERFLOW &&
                             setup->settings.control == CONTROL_SMOOTH &&
                             setup->config->groups[KEY_ATOL].members.count > 0;
    runner->below_atol = may_be_atol ? atol_fault_find(runner_check(runner)) : SIZE_MAX;
    return cause ? failure_word(runner) : NULL;
}

static void fail_on_table(Runner *runner) {
    trajectory_fail(&runner->trajectory, FAILURE_TABLE, 0);
    runner->rows.point_written = false;
}

// The solver notices a table that a rate reads outside its rows, but not one that only a condition
// does.
static bool condition_leaves_table(Runner *runner) {
    const Evaluator *evaluator = &runner->evaluator;
    const Model *model = evaluator->model;
    Trajectory *trajectory = &runner->trajectory;
    if (trajectory->stepper.awaits || trajectory_failure(trajectory)->cause ||
        !fault_find_table(runner->setup.arena, model, model->conditions,
                          evaluator->system.condition, model->condition_count,
                          evaluator_parameters(evaluator), trajectory->point.t, trajectory->point.y,
                          &runner->rows.outside))
        return false;
    fail_on_table(runner);
    return true;
}

bool runner_next_with_tables(Runner *runner) {
    if (condition_leaves_table(runner))
        return false;
    if (trajectory_next(&runner->trajectory))
        return true;
    condition_leaves_table(runner); // the end may have come without a point of its own
    return false;
}

// The last row is written too late to tell, so it is tried here.
static bool column_leaves_table(Runner *runner) {
    const Trajectory *trajectory = &runner->trajectory;
    Evaluator *evaluator = &runner->evaluator;
    const Model *model = evaluator->model;
    const Point *point = &trajectory->point;
    Fault *fault = &runner->rows.outside;
    if (model->equations->tables.count == 0)
        return false;
    if (!fault->table && trajectory->finished &&
        (trajectory->stopped || runner->setup.rows.choice == ROWS_LAST))
        fault_find_table(runner->setup.arena, model, model->probe_nodes,
                         evaluator_probe(evaluator, point->t, point->y),
                         runner->setup.compiled->probes_wanted, evaluator_parameters(evaluator),
                         point->t, point->y, fault);
    if (fault->table)
        fail_on_table(runner);
    return fault->table;
}

void runner_begin(Runner *runner, Stream *out, const Text *prefix) {
    Rows *rows = &runner->rows;
    runner_start(runner);
    runner->since_tick = 0;
    rows->check =
        compiled_has_column(runner->setup.compiled, COLUMN_RUN_ERROR) ? runner_check(runner) : NULL;
    if (rows->check)
        check_start(rows->check, &runner->setup.settings, INFINITY);
    rows_begin(rows, out, prefix);
}

// Writes the rows up to the point. False if it was stopped.
static inline bool pass_point(Runner *runner, Monitor monitor) {
    Rows *rows = &runner->rows;
    const size_t quota = runner->points_per_tick;
    size_t written;
    do {
        // One long step may hold any number of rows, so they count toward a tick as steps do.
        written = rows_need_every_point(rows) ? rows_follow(rows, quota) : 0;
        if ((runner->since_tick += written + 1) >= quota) {
            runner->since_tick = 0;
            if (rows->out->broken || !monitor.tick(monitor.context, runner_progress(runner)))
                return false;
        }
    } while (written == quota);
    if (rows->check)
        check_follow(rows->check);
    return !rows->check || !rows->check->stopped;
}

RunStage runner_proceed(Runner *runner, Monitor monitor) {
    Rows *rows = &runner->rows;
    Trajectory *trajectory = &runner->trajectory;
    if (rows->check)
        rows->check->monitor = monitor;
    for (;; rows->point_written = false) {
        if (!trajectory->stepper.awaits && !pass_point(runner, monitor))
            return RUN_STOPPED;
        if ((!trajectory->stepper.awaits && column_leaves_table(runner)) || !runner_next(runner))
            break;
    }
    if (trajectory->stepper.awaits) {
        trajectory_skip_points_until(trajectory, rows_next_due(rows));
        return RUN_AWAITS;
    }
    if (trajectory_failure(trajectory)->cause)
        rows->check = NULL;
    else if (rows_need_every_point(rows))
        rows_follow(rows, SIZE_MAX); // the end may have come without a point of its own
    if (!trajectory_failure(trajectory)->cause)
        column_leaves_table(runner);
    rows_end(rows, diagnose(runner));
    return RUN_ENDED;
}

bool runner_run(Runner *runner, Stream *out, const Text *prefix, Monitor monitor) {
    runner_begin(runner, out, prefix);
    return runner_proceed(runner, monitor) == RUN_ENDED;
}
