// BDF of orders 3 to 5 is unstable on a stretch of the imaginary axis. A lightly damped oscillation
// that ought to die out can then live on at the size of the tolerance, and keep the steps short for
// ever. This finds such a mode, and tells which steps still damp it.
#ifndef SOLVER_SCHEMES_STABILITY_H
#define SOLVER_SCHEMES_STABILITY_H

#include "solver/newton/equation.h"
#include "solver/schemes/history.h"

typedef struct {
    double re, im;  // its eigenvalue, in the direction of integration
    int steps_left; // until it is forgotten unless seen again; 0 if none is known
    int steps_since_look;
    double step_at_look;
    double ceiling[MAX_ORDER + 1]; // by order: the step that its recent peaks of error allow
} Oscillation;

// A look for such a mode costs five linear solves, which over so many steps is little.
enum { STEPS_BETWEEN_LOOKS = 50 };

// Looks for such a mode, if the step has hardly changed since the last look.
void oscillation_look(Oscillation *oscillation, const History *history, Newton *newton, double k);

// Call after each accepted step of bdf. It uses the Newton iteration's scratch vectors.
static inline void oscillation_track(Oscillation *oscillation, const History *history,
                                     Newton *newton, double k) {
    oscillation->steps_left -= oscillation->steps_left > 0;
    if (++oscillation->steps_since_look >= STEPS_BETWEEN_LOOKS)
        oscillation_look(oscillation, history, newton, k);
}

// Whether every root of BDF of this order, at k lambda = re + i im, lies inside `radius`.
bool bdf_roots_within(int order, double re, double im, double radius);

// Notes the step that accuracy would allow at this order just now.
void oscillation_note_ideal(Oscillation *oscillation, int order, double k, double ideal_step);

// `ratio`, or as much of it as leaves a step of ratio * k damping the oscillation at this order.
double oscillation_limit(const Oscillation *oscillation, int order, double k, double ratio);

#endif
