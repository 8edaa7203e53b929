// The least atol of an algebraic unknown. In 0 = z + 1e6 - x, rounding leaves z uncertain by 1e-10
// however short the step is, so no step could meet a finer tolerance. This measures that noise.
#ifndef SOLVER_GUARDS_CONSTRAINT_NOISE_H
#define SOLVER_GUARDS_CONSTRAINT_NOISE_H

#include "solver/guards/formulas.h"

// All of this is for a system that has algebraic equations.
typedef struct {
    Formulas *formulas;
    Workspace *workspace;
    double *noise;        // by state, as last measured; 0 for a state that has a rate
    double *room;         // three vectors
    uint64_t next_update; // in steps
} ConstraintNoise;

void constraint_noise_create(ConstraintNoise *noise, Formulas *formulas, Workspace *w);
void constraint_noise_start(ConstraintNoise *noise);

// The methods' own coefficients magnify the noise by up to 16 times.
static inline double constraint_noise_floor(const ConstraintNoise *noise, size_t i) {
    return 16 * noise->noise[i];
}

// These two overwrite the system's `y` and `f`.

// Measures the noise at the current state.
void constraint_noise_update(ConstraintNoise *noise, double t);
// On entry `sizes` has a small change in each constraint; on return, about how far those move each
// unknown. That is 0 for the other states, and for all if the constraints have no root near `y`.
void constraint_noise_spread(ConstraintNoise *noise, double t, const double *y, double *sizes);

#endif
