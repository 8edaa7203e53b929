// A switching function g such as sin(100 x) can cross zero and come back between two samples. So
// for the curved switches (switch_graph.h) the scan also bounds g and its slope over a segment of a
// step, by interval arithmetic. This works out those bounds.
//
// The ranges of the time and the parameters are exact. That of a state is estimated from its
// samples: the error test keeps a state smooth over a step, though a function of it need not be.
#ifndef CODE_ENCLOSURE_H
#define CODE_ENCLOSURE_H

#include "code/interval.h"
#include "code/rounding.h"
#include "code/switch_graph.h"

enum { SCAN_SAMPLES = 4 }; // of a segment, in order, with both its ends
// What stays within this many rounding errors of g is taken for noise.
#define ROUNDINGS_OF_NOISE 16

typedef struct {
    const SwitchGraph *curved;
    const double *modes;
    double (*samples)[SCAN_SAMPLES]; // by input
    Interval *bounds;                // by node
    Rounded *values;                 // by node, at one sample
    bool has_slopes, has_values;     // they are worked out only when asked for
    bool may_jump;                   // somewhere in the segment, which no slope shows
} Enclosure;

// NULL if `curved` is.
Enclosure *enclosure_create(Arena *arena, const SwitchGraph *curved, const double *modes);

// Takes the point at which the switches were last evaluated as this sample of the segment.
void enclosure_note_sample(Enclosure *enclosure, int sample);
// Starts the next segment where this one ends.
void enclosure_move_on(Enclosure *enclosure);
// Bounds the segment, whose samples were taken at these distinct values of some x.
void enclosure_bound(Enclosure *enclosure, const double x[SCAN_SAMPLES]);

static inline bool enclosure_has(const Enclosure *enclosure, size_t i) {
    return enclosure && enclosure->curved->of_switch[i].g;
}
static inline Interval enclosure_g(const Enclosure *enclosure, size_t i) {
    return enclosure->bounds[enclosure->curved->of_switch[i].g];
}
// Bounds on dg/dx. If they are finite, g is continuous.
Interval enclosure_slope(Enclosure *enclosure, size_t i);
// The rounding error of g, at one point of the segment.
double enclosure_rounding(Enclosure *enclosure, size_t i);

#endif
