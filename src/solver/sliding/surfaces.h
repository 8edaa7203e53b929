// Filippov's motion along surfaces on which f jumps.
//
// In v' = F - 2 sign(v) with |F| < 2, both sides of v = 0 drive v back to it. The solution then
// slides along the surface, at the mixture of the two sides' rates that is tangent to it:
//
//     f = f_below + sum_j weight_j jump_j,    jump_j = f_above_j - f_below
//
// with each weight such that g_j does not move:  normal_j . f + drift_j = 0,  where the normal and
// the drift are the derivatives of g_j by the states and by time.
//
// This file has that arithmetic. switches/slide.c decides which surfaces there are.
#ifndef SOLVER_SLIDING_SURFACES_H
#define SOLVER_SLIDING_SURFACES_H

#include "code/gradient.h"
#include "code/reach.h"
#include "solver/system/system.h"

typedef enum { SIDE_BELOW = -1, SIDE_SLIDING, SIDE_ABOVE } Side;

// v > 0, v < 0 and sign(v) are three switches, but all change on one surface.
typedef struct {
    size_t index;    // of the switch
    double root;     // of its g
    double noise;    // in its g
    int orientation; // 1 if its g rises with that of the first member, and otherwise -1
    double mode[3];  // by side, counted from SIDE_BELOW; in the middle, that exactly on the root
} SurfaceMember;

typedef struct {
    uint32_t state;
    double value;
} NormalEntry;

typedef struct {
    LIST(SurfaceMember) members; // the first gives the surface its g
    Side side, first_side;       // the second is that from which the choice of a side set out
    Reach reach;                 // the rates that can jump here
    size_t colour;               // see colouring.h
    // At the point last evaluated:
    LIST(NormalEntry) normal;
    double drift, weight;
    double pull;  // how much faster g moves below the surface than above
    double speed; // of g. It is 0 while the surface slides, unless there is no pull
} Surface;

typedef struct {
    Arena *arena;
    System *system;
    const SystemCode *code;
    Gradients *gradients; // of every switch's g; made on first use
    LIST(Surface) list;   // its spare capacity keeps the memory of earlier surfaces
    size_t made;
    Numbers jumps;    // a row of the system's size for each surface
    bool is_diagonal; // the matrix normal_i . jump_j is; its entries are then the pulls, negated
    Numbers coupling; // otherwise, its factors
    Numbers weights, room;

    size_t colours, coloured; // the second counts surfaces, and is 0 once one has been added
    const Surface **owner;    // by rate: the surface of the last colour that reaches it, if any
    Reach *reach_of_switch;   // each is found on first use
} Surfaces;

// The jumps and the coupling are dense, so their size must be limited.
enum { MAX_SURFACES = 1000, MAX_JUMP_ENTRIES = 20000000 };
static inline size_t surfaces_limit(const Surfaces *s) {
    return size_min(MAX_SURFACES, MAX_JUMP_ENTRIES / size_max(s->system->size, 1));
}

// Sets the modes of a surface's switches. Between calls they are those of the surface's own side.
void surface_take_side(const Surfaces *s, const Surface *surface, Side side);
// The same for all that slide.
void surfaces_take_side(const Surfaces *s, Side side);
// A surface with no members yet.
Surface *surfaces_add(Surfaces *s);

// The rest work at the system's `y`.
// The g of a switch.
Rounded surfaces_read_g(Surfaces *s, size_t index, double t);
// Sets the normal and the drift to those of a switch's g.
void surfaces_find_normal(Surfaces *s, Surface *surface, size_t index, double t);

static inline double *surfaces_jump(const Surfaces *s, size_t j) {
    return s->jumps.items + j * s->system->size;
}

static inline double surface_dot(const Surface *surface, const double *x) {
    double sum = 0;
    for (size_t e = 0; e < surface->normal.count; e++)
        sum += surface->normal.items[e].value * x[surface->normal.items[e].state];
    return sum;
}

// Whether it slides, with a g of one state alone, as most have. That state is then set exactly, so
// that a block which friction has stopped has v = 0, and not 1e-17.
static inline bool surface_fixes_state(const Surface *surface) {
    return surface->side == SIDE_SLIDING && surface->normal.count == 1 && surface->pull != 0;
}

// Adds to `rates` the jumps that make each  normal . rates + offset  zero. `offsets` is by surface,
// and receives the multiples of the jumps.
void surfaces_make_tangent(const Surfaces *s, double *rates, double *offsets);

// Anything computed from the modes, such as a helper or a Jacobian: `read` leaves `count` numbers
// in `values`. Replaces them with their mixture by the last weights. One that has no unique
// mixture, as sign(x)*sign(y) has none while both slide, is NaN.
void surfaces_mix(Surfaces *s, void (*read)(void *context, double t), void *context, double t,
                  double *values, size_t count);

#endif
