#include "study/run/run.h"

// A point costs about a pass over the graph, and these make a tick about a millisecond.
enum { OPERATIONS_PER_TICK = 1 << 18, MOST_POINTS_PER_TICK = 4096 };

void run_create(Run *run, const Setup *setup) {
    const Model *model = setup->compiled->model;
    *run =
        (Run){setup, .points_per_tick = size_min(OPERATIONS_PER_TICK / model->graph.nodes.count + 1,
                                                 MOST_POINTS_PER_TICK)};
    evaluator_create(setup->arena, &run->evaluator, model);
    trajectory_create(setup->arena, &run->trajectory, &run->evaluator.system);
}

void run_start(Run *run, const Settings *settings) {
    run->evaluator.registers.interpreted = run->setup->interpreted;
    evaluator_set_parameters(&run->evaluator, run->setup->parameters);
    trajectory_start(&run->trajectory, settings, run->setup->initial);
    run->next_wanted = -INFINITY;
    run->is_point_read = run->is_stopped = false;
    run->points = 1;
    run->since_tick = 0;
    run->outside.table = NULL;
    run->below_atol = SIZE_MAX;
}

bool run_tick(Run *run, size_t points) {
    if ((run->since_tick += points) < run->points_per_tick)
        return true;
    const double span = settings_span(&run->trajectory.settings);
    run->since_tick = 0;
    run->is_stopped =
        run->monitor.tick &&
        !run->monitor.tick(run->monitor.context, span > 0 ? run_elapsed(run) / span : 1);
    return !run->is_stopped;
}

bool run_leaves_table(Run *run, const NodeId *nodes, const double *values, size_t count, double t,
                      const double *y) {
    return !run_failure(run)->cause &&
           fault_find_table(run->setup->arena, run->evaluator.model, nodes, values, count,
                            evaluator_parameters(&run->evaluator), t, y, &run->outside) &&
           !instants_fail(&run->trajectory.instants, FAILURE_TABLE, 0);
}

RunStage run_drive(Run *run, Reader reader, Monitor monitor) {
    Trajectory *trajectory = &run->trajectory;
    const Point *point = &trajectory->point;
    const Model *model = run->evaluator.model;
    const double direction = direction_of(&trajectory->settings);
    // The solver notices a table that a rate reads outside its rows, but not one that only a
    // condition does.
    const size_t conditions = model->equations->tables.count > 0 ? model->condition_count : 0;
    run->monitor = monitor;
    for (;;) {
        if (!run->is_point_read) {
            run->is_point_read = true;
            const bool goes_on = !reader.read || direction * point->t < run->next_wanted ||
                                 reader.read(reader.context);
            if (conditions > 0 && !point->is_left_limit)
                run_leaves_table(run, model->conditions, run->evaluator.system.condition,
                                 conditions, point->t, point->y);
            if (run->is_stopped || !run_tick(run, 1))
                return RUN_STOPPED;
            if (!goes_on)
                return run_failure(run)->cause ? RUN_FAILED : RUN_PAUSED;
        }
        switch (trajectory_next(trajectory)) {
        case NEXT_POINT:
            run->is_point_read = false;
            run->points++;
            break;
        case NEXT_ENDED: return RUN_ENDED;
        case NEXT_FAILED: return RUN_FAILED;
        case NEXT_WAITING:
            trajectory_skip_points_until(trajectory, run->next_wanted);
            return RUN_WAITING;
        }
    }
}
