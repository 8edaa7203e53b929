// One integration of a setup's model, and the one loop that drives it. Rows, the check, a fit and a
// comparison differ only in the reader that they give it.
#ifndef STUDY_RUN_RUN_H
#define STUDY_RUN_RUN_H

#include "model/evaluator.h"
#include "model/fault.h"
#include "problem/setup.h"
#include "solver/trajectory.h"
#include "study/run/monitor.h"

// It serves any number of runs, on one thread.
typedef struct {
    const Setup *setup;
    Evaluator evaluator;
    Trajectory trajectory;
    // A reader may set this to the time, multiplied by the direction, before which it needs no
    // point.
    double next_wanted;
    bool is_point_read;
    uint64_t points; // so far, the start included

    Monitor monitor;
    bool is_stopped;        // by the monitor
    size_t points_per_tick; // about a millisecond's worth
    size_t since_tick;

    // What is known of a failure, beyond the solver's record.
    Fault outside;     // a table that a column or a condition has read outside its rows
    size_t below_atol; // the state whose given atol caused it, or SIZE_MAX
} Run;

// The run must not move in memory afterwards.
void run_create(Run *run, const Setup *setup);
// Goes to the start of the setup's run, under `settings`, whose arrays must outlive it.
void run_start(Run *run, const Settings *settings);

typedef struct {
    // Called at each point in turn, the start included. False pauses the run. May be NULL.
    bool (*read)(void *context);
    void *context;
} Reader;

// After the last two, the run can be driven on.
typedef enum { RUN_ENDED, RUN_FAILED, RUN_STOPPED, RUN_PAUSED, RUN_WAITING } RunStage;

// The monitor's tick may be NULL.
RunStage run_drive(Run *run, Reader reader, Monitor monitor);

// For a reader that has much to do at one point: counts that as so many points. False if the
// monitor has stopped the run.
bool run_tick(Run *run, size_t points);
// Fails the run if one of these values, which are those of `nodes`, is NaN because it reads a table
// outside its rows. Returns whether it does.
bool run_leaves_table(Run *run, const NodeId *nodes, const double *values, size_t count, double t,
                      const double *y);

static inline const Failure *run_failure(const Run *run) {
    return trajectory_failure(&run->trajectory);
}

static inline const Work *run_work(const Run *run) {
    return trajectory_work(&run->trajectory);
}

// The time from the start to the point.
static inline double run_elapsed(const Run *run) {
    return fabs(run->trajectory.point.t - run->trajectory.settings.t_start);
}

#endif
