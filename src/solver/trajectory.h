// One run, as a sequence of points: the start, the end of each step, and each event as it fires.
//
//     trajectory_start(&trajectory, &settings, y0);
//     do
//         use(&trajectory.point);
//     while (trajectory_next(&trajectory) == NEXT_POINT);
//
// Afterwards `point` is the last good state.
#ifndef SOLVER_TRAJECTORY_H
#define SOLVER_TRAJECTORY_H

#include "solver/instant.h"
#include "solver/switches/lookahead.h"
#include "solver/switches/margins.h"
#include "solver/switches/scan.h"

typedef enum {
    NEXT_POINT,
    NEXT_ENDED,   // at t_end, or by an event
    NEXT_FAILED,  // the failure record says why
    NEXT_WAITING, // for a lane; ask again once it has been served
} Next;

typedef struct {
    Point point;
    Settings settings; // those in force
    Stepper stepper;
    Instants instants;
    Margins margins;
    Lookahead ahead;
    bool is_plain;   // for now there is nothing to look for inside a step
    double position; // of the point on the clock; it may lie inside the last step
    double t_shown;  // of the last point that was not hidden
    // What has brought the point to where it is:
    bool has_moved, is_instant, is_on_limit, crosses_margin;
    double *y, *raw, *sample, *modes; // room
} Trajectory;

// The trajectory must not move in memory afterwards. It serves any number of runs.
void trajectory_create(Arena *arena, Trajectory *trajectory, System *system);
// `y`, and the arrays of `settings`, must outlive the run.
void trajectory_start(Trajectory *trajectory, const Settings *settings, const double *y);
Next trajectory_next(Trajectory *trajectory);

// The state at a time from the point before to this one: in `room`, or else the point's own.
const double *trajectory_state_at(Trajectory *trajectory, double t, double *room);
// The system's probes at such a time and state.
const double *trajectory_probe(Trajectory *trajectory, double t, const double *y);

// What the run has cost so far, by a count that does not depend on the machine.
double trajectory_operations(const Trajectory *trajectory);

static inline const Failure *trajectory_failure(const Trajectory *trajectory) {
    return &trajectory->stepper.workspace.failure;
}

static inline const Work *trajectory_work(const Trajectory *trajectory) {
    return &trajectory->stepper.workspace.work;
}

// Whether there will be no further point, but for events that are still to fire at this one.
static inline bool trajectory_is_over(const Trajectory *trajectory) {
    return trajectory->instants.is_last;
}

// Whether the point is the last at its time, and so has the state that counts for that time. Steps
// finer than t can show reach t_end more than once.
static inline bool trajectory_point_is_final(const Trajectory *trajectory) {
    const Point *point = &trajectory->point;
    return point->upcoming == NO_EVENT && !point->is_left_limit &&
           (point->t != trajectory->settings.t_end || trajectory_is_over(trajectory));
}

// While waiting for a lane: the caller needs no point before this time, which is multiplied by the
// direction. The lane may then take those steps by itself, if they are plain.
static inline void trajectory_skip_points_until(Trajectory *trajectory, double time) {
    trajectory->stepper.workspace.lane.unwatched_until = trajectory->is_plain ? time : -INFINITY;
}

#endif
