// What the schemes, Newton's method, the guards and the control share during a run. Whoever
// writes a part is named beside it.
#ifndef SOLVER_WORKSPACE_WORKSPACE_H
#define SOLVER_WORKSPACE_WORKSPACE_H

#include "solver/sliding/field.h"
#include "solver/system/settings.h"
#include "solver/workspace/lane_link.h"

// What an attempt at a step has come to.
typedef struct {
    MethodId method;
    double *y;
    const double *deviation; // the local error is a multiple of it
    const double *lowest;    // by state: the least that it was at any stage, as far as is known
    double error;            // with tolerances: the mean square of that error, weighted
    double stiffness;        // the step times the largest eigenvalue, if the scheme can tell
    bool was_moved;          // after the method's own formula, to keep to a bound or a surface
    bool goes_below_zero;    // a state that must not, by more than its error could explain
} Candidate;

typedef struct {
    System *system;
    const Settings *settings;
    double direction;
    Field field;                     // switches/ says what slides; guards.c can add a bound
    struct Constraints *constraints; // NULL without algebraic equations
    Work work;
    Failure failure;

    const double *atol; // by state, as it is just now: guards/tolerance.c
    double *weight;     // by state, 1 / tolerance: workspace_weigh

    // The scheme in charge.
    double *state;
    Candidate candidate;
    bool is_multistep;

    LaneLink lane; // lanes/scheduler.c
} Workspace;

void workspace_create(Arena *arena, Workspace *w, System *system);
void workspace_start(Workspace *w, const Settings *settings);

// A scheme takes charge with its own vectors for the state, the candidate and its deviation.
void workspace_take_over(Workspace *w, double *state, double *y, double *deviation,
                         bool is_multistep);
// Puts a state's bound at zero in force, in the way that suits the scheme in charge.
void workspace_bound(Workspace *w, size_t i);

// How far below zero the error of an accepted step can take one state, as the error test is on a
// mean square.
static inline double workspace_slack(const Workspace *w, size_t i) {
    return sqrt((double)w->system->size) * w->atol[i];
}

// The error allowed in state i where it has the value `y`.
static inline double workspace_tolerance(const Workspace *w, size_t i, double y) {
    return w->atol[i] + w->settings->rtol * fabs(y);
}

// Sets the weights from the current state.
void workspace_weigh(Workspace *w);
// Moves each state by about its tolerance, unevenly so that differences move too.
void workspace_perturb(const Workspace *w, double *to, const double *y);

// Records why an attempt is rejected at the system's `y`; but if f is not finite there, that.
// Returns false.
bool workspace_reject(Workspace *w, double t, Rejection rejection, size_t state);
// These two return false with the rejection recorded if what they look at is not finite.
// Evaluates the field at the system's `y`, and counts that.
bool workspace_evaluate(Workspace *w, double t);
bool workspace_check_finite(Workspace *w, const double *y);

#endif
