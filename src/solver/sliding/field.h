// The vector field that the schemes integrate: the system's f, as sliding changes it.
//
// Like the system, it works at the system's `y`, and leaves its results in the system.
#ifndef SOLVER_SLIDING_FIELD_H
#define SOLVER_SLIDING_FIELD_H

#include "solver/sliding/bounds.h"
#include "solver/sliding/reduction.h"

typedef struct {
    System *system;
    Bounds bounds;
    Surfaces surfaces;
    Reduction reduction;
    // By surface: the derivatives of its speed by the states and then by t, with the weights fixed.
    Numbers speed_slopes;
    double *spare; // two vectors
} Field;

void field_create(Arena *arena, Field *field, System *system);
void field_start(Field *field, const SystemCode *code, const bool *nonnegative);

// If not, the field is the system's f, which is all that a step written as a program knows.
static inline bool field_slides(const Field *field) {
    return field->bounds.sliding + field->surfaces.list.count > 0;
}

static inline bool field_is_system(const Field *field) {
    return field->bounds.count + field->surfaces.list.count == 0;
}

void field_evaluate_in_full(Field *field, double t);
static inline void field_evaluate(Field *field, double t) {
    if (field_is_system(field))
        field->system->evaluate(field->system->context, t);
    else
        field_evaluate_in_full(field, t);
}

static inline void field_evaluate_at(Field *field, double t, const double *y) {
    memmove(field->system->y, y, field->system->size * sizeof *y);
    field_evaluate(field, t);
}

// The Jacobian, after field_evaluate at the same point. `time_scale` is about the length of a step.
// The derivatives of the weights would not fit its pattern. They are left to newton/matrix.c.
void field_differentiate(Field *field, double t, double time_scale);
// The derivative by t, into the results of the program for it. It must follow the Jacobian.
void field_find_time_slope(Field *field, double t);

static inline double *field_speed_slopes(const Field *field, const Surface *surface) {
    return field->speed_slopes.items +
           (size_t)(surface - field->surfaces.list.items) * (field->system->size + 1);
}

// Whether the equations fix the motion at `y`. They do not if a rate depends on how two surfaces
// combine, as sign(x)*sign(y) does, or if a surface is redundant. But two may be dependent for just
// an instant, as for a block on a belt that starts from rest, so that counts only `after_step`.
bool field_is_unique(Field *field, double t, const double *y, bool after_step);

// Puts `y` back on the surfaces, which a step along a curved one leaves by its error. Returns
// whether it has moved.
bool field_project(Field *field, double t, double *y);

#endif
