// One run, as a sequence of points: the start, the end of each step, and each event as it fires.
//
//     trajectory_start(&trajectory, &settings, y0);
//     do
//         use(&trajectory.point);
//     while (trajectory_next(&trajectory));
//
// Afterwards `point` is the last good state, and the failure record says whether that is the end.
#ifndef SOLVER_TRAJECTORY_H
#define SOLVER_TRAJECTORY_H

#include "solver/events/events.h"
#include "solver/events/gates.h"
#include "solver/events/knots.h"
#include "solver/events/lookahead.h"
#include "solver/stepper.h"

typedef struct {
    double t;
    const double *y;
    size_t event;    // that has just fired, or NO_EVENT
    size_t upcoming; // the event that fires next at this same instant, or NO_EVENT
} Point;

typedef struct {
    Point point;
    Stepper stepper;
    Switches switches;
    Lookahead ahead;
    Gates gates;
    Knots knots;
    Events events;

    bool plain; // no switches and no events
    bool finished, must_restart;
    bool keeps_stride;  // through the next restart
    bool stopped;       // by an event
    bool modes_are_new; // and so not those that the last step was taken with
    double position;    // of the point on the clock; an event may lie inside the last step
    double *y;          // the point's state, where it is not the stepper's
    size_t last_fired;
    // Switches are never evaluated before this time, which is multiplied by the direction. A step
    // may land a rounding unit short of the first time that shows their change.
    double settled_at;
} Trajectory;

// The trajectory must not move in memory afterwards. It serves any number of runs.
void trajectory_create(Arena *arena, Trajectory *trajectory, System *system);
void trajectory_start(Trajectory *trajectory, const Settings *settings, const double *y);
// False at the end, after a failure, and while the stepper awaits a lane.
bool trajectory_next(Trajectory *trajectory);
// Ends the run at the point, and returns false. `culprit` is as the cause has it.
bool trajectory_fail(Trajectory *trajectory, Cause cause, size_t culprit);

// The state at a time between the point before and this one.
void trajectory_interpolate(Trajectory *trajectory, double t, double *y);
// The same, in `room`; but at the point's own time, the point's state.
const double *trajectory_state_at(Trajectory *trajectory, double t, double *room);

// What the run has cost so far, by a count that does not depend on the machine.
double trajectory_operations(const Trajectory *trajectory);

// Those in force.
static inline const Settings *trajectory_settings(const Trajectory *trajectory) {
    return trajectory->stepper.workspace.settings;
}
static inline const Failure *trajectory_failure(const Trajectory *trajectory) {
    return &trajectory->stepper.workspace.failure;
}
static inline const Work *trajectory_work(const Trajectory *trajectory) {
    return &trajectory->stepper.workspace.work;
}

// Whether the point is the last at its time, and so has the state that counts for that time. Steps
// finer than t can show reach t_end more than once.
static inline bool trajectory_point_is_final(const Trajectory *trajectory) {
    return trajectory->point.upcoming == NO_EVENT &&
           (trajectory->point.t != trajectory_settings(trajectory)->t_end || trajectory->finished);
}

// The time at which the switches are evaluated for `t`.
static inline double trajectory_switch_time(const Trajectory *trajectory, double t) {
    const double direction = trajectory->stepper.workspace.direction;
    return trajectory->plain ? t : direction * larger(direction * t, trajectory->settled_at);
}

// While the stepper awaits a lane: the caller needs no point before this time, which is multiplied
// by the direction. The lane may then take those steps by itself, unless there are switches or
// events.
static inline void trajectory_skip_points_until(Trajectory *trajectory, double time) {
    trajectory->stepper.workspace.lane.unwatched_until = trajectory->plain ? time : -INFINITY;
}

#endif
