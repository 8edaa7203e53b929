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
#include "solver/events/scan.h"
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

    // Switches that depend on time alone are found ahead of the step, which then lands on them.
    // These times are multiplied by the direction of integration.
    double scanned_to;
    double change_at;   // the next change; infinite if none is known
    double change_seen; // the first time that shows it, which may be a rounding unit later
    double settled_at;  // switches are never evaluated before this
} Trajectory;

// The trajectory must not move in memory afterwards. It serves any number of runs.
void trajectory_create(Arena *arena, Trajectory *trajectory, System *system);
void trajectory_start(Trajectory *trajectory, const Settings *settings, const double *y);
bool trajectory_next(Trajectory *trajectory);

// The state at a time between the point before and this one.
void trajectory_interpolate(Trajectory *trajectory, double t, double *y);

// What the run has cost so far, by a count that does not depend on the machine.
double trajectory_operations(const Trajectory *trajectory);

static inline const Failure *trajectory_failure(const Trajectory *trajectory) {
    return &trajectory->stepper.workspace.failure;
}
static inline const Work *trajectory_work(const Trajectory *trajectory) {
    return &trajectory->stepper.workspace.work;
}

#endif
