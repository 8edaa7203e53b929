// What a scheme and the step control share during a run.
#ifndef SOLVER_WORKSPACE_H
#define SOLVER_WORKSPACE_H

#include "base/arena.h"
#include "solver/lane_link.h"
#include "solver/outcome.h"
#include "solver/settings.h"
#include "solver/system.h"

typedef struct {
    System *system;
    const Settings *settings; // those in force: the run's own, with the two vectors that follow
    double *atol;             // by state, as it is just now
    bool *nonnegative;        // by state: those that were listed, and those since found to be
    Settings in_force;
    struct Constraints *constraints; // NULL without algebraic equations
    double direction;
    Work work;
    Failure failure;
    double *weight; // 1 / tolerance by state, as last weighed

    // The scheme keeps these two vectors.
    double *state;
    const double *deviation; // the local error of the last attempt is a multiple of it

    double error;     // under smooth control: the mean square of that error, weighted
    double stiffness; // its step times the largest eigenvalue, if the scheme can tell
    bool is_unheld;   // the last attempt is known to have held no state at zero
    MethodId method;  // of the last attempt
    LaneLink lane;    // off at the start of each run
} Workspace;

void workspace_create(Arena *arena, Workspace *w, System *system);
// `atol` is where the schemes expect that vector.
void workspace_start(Workspace *w, const Settings *settings, double *atol);

// Sets the weights from the current state.
void workspace_weigh(Workspace *w);

// Records the trouble at the system's `y`, or that f is not finite if that lies behind it. Returns
// false.
bool workspace_give_up(Workspace *w, double t, Trouble trouble, size_t state);

// Evaluates f at the system's `y`. False, with the trouble recorded, if it is not finite.
bool workspace_evaluate(Workspace *w, double t);

// False, with the trouble recorded, if the system's `y` is not finite. Otherwise lifts the states
// that must not be negative.
bool workspace_check_candidate(Workspace *w);

#endif
