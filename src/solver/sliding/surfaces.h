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
    LIST(SurfaceMember) members; // the first gives the surface its g
    Side side, first_side;       // the second is its side before the sides were chosen
    bool is_at_rest;             // the run starts on it, and g is not moving
    Reach reach;                 // the rates that can jump here
    size_t colour;               // see colouring.h
    // At the point last evaluated:
    Normal normal;
    double weight;
    double pull;  // how much faster g moves below the surface than above
    double speed; // of g. It is 0 while the surface slides, unless it is redundant or has no pull
    bool is_redundant;       // it slides, but those before it already fix all that its jump moves
    double offset, multiple; // see surfaces_make_tangent
} Surface;

typedef struct {
    Arena *arena;
    System *system;
    const SystemCode *code;
    Gradients *gradients; // of every switch's g; made on first use
    LIST(Surface) list;   // its spare capacity keeps the memory of earlier surfaces
    size_t made;
    Numbers jumps;    // a row of the system's size for each surface
    bool is_diagonal; // no surface's jump moves another's g, so each weight takes one division
    Numbers coupling; // otherwise, the factors of normal_i . jump_j
    Numbers room;
    Normal spare[2];

    size_t colours, coloured;     // the second counts surfaces, and is 0 once one has been added
    const Surface **owner;        // by rate: the surface of the last colour that reaches it, if any
    SwitchReach *reach_of_switch; // each is found on first use
} Surfaces;

#define FOR_EACH_SURFACE(surface, s)                                                               \
    for (Surface * (surface) = (s)->list.items; (surface) < (s)->list.items + (s)->list.count;     \
         (surface)++)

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
// The last takes its place.
void surfaces_remove(Surfaces *s, Surface *surface);
// The rates, and the other switches, that a switch is in.
const SwitchReach *surfaces_reach_of(Surfaces *s, size_t index);

// The rest work at the system's `y`.
// The g of a switch, and its derivatives.
Rounded surfaces_read_g(Surfaces *s, size_t index, double t);
void surfaces_find_normal(Surfaces *s, Normal *normal, size_t index, double t);
// v = 0 and v = t^2 touch at the start, and are then taken for one surface. Whether the members
// still lie together as they did, and on something that has a normal.
bool surface_holds_together(Surfaces *s, const Surface *surface, double t);

static inline double *surface_jump(const Surfaces *s, const Surface *surface) {
    return s->jumps.items + (size_t)(surface - s->list.items) * s->system->size;
}

// Whether it slides, with a g of one state alone, as most have. That state is then set exactly, so
// that a block which friction has stopped has v = 0, and not 1e-17.
static inline bool surface_fixes_state(const Surface *surface) {
    return surface->side == SIDE_SLIDING && surface->normal.entries.count == 1 &&
           surface->pull != 0 && !surface->is_redundant;
}

// A force that is exactly at the limit of friction must not break away by rounding. So a speed
// counts only above this fraction of the pull.
#define SPEED_NOISE 1e-12
static inline bool surface_is_moving(const Surface *surface) {
    return fabs(surface->speed) > SPEED_NOISE * fabs(surface->pull);
}

// Adds to `rates` the `multiple` of each jump that makes each  normal . rates + offset  zero.
void surfaces_make_tangent(Surfaces *s, double *rates);

// Anything computed from the modes, such as a helper or a Jacobian: `read` leaves `count` numbers
// in `values`. Replaces them with their mixture by the last weights. One that has no unique
// mixture, as sign(x)*sign(y) has none while both slide, is NaN.
void surfaces_mix(Surfaces *s, void (*read)(void *context, double t), void *context, double t,
                  double *values, size_t count);

#endif
