#include "code/enclosure.h"

// Between its samples, a state's slope may leave the range of their secants, so that range is
// widened by the first fraction of its width. If the slope may then be zero, the state may peak
// between samples, so its own range is widened too: by the second fraction of that width times the
// segment's length. Both are over twice what a parabola needs.
#define SLOPE_PAST_SECANTS 0.5
#define TURN_PAST_SAMPLES 0.25

Enclosure *enclosure_create(Arena *arena, const SwitchGraph *curved, const double *modes) {
    if (!curved)
        return NULL;
    Enclosure *enclosure = NEW(arena, Enclosure, 1);
    *enclosure = (Enclosure){
        curved, modes, .samples = (void *)NEW(arena, double, SCAN_SAMPLES * curved->inputs.count),
        .bounds = NEW(arena, Interval, curved->graph.nodes.count),
        .values = NEW(arena, Rounded, curved->first_for_slope)};
    return enclosure;
}

void enclosure_note_sample(Enclosure *enclosure, int sample) {
    for (size_t k = 0; k < enclosure->curved->inputs.count; k++)
        enclosure->samples[k][sample] = *enclosure->curved->inputs.items[k].source;
}

void enclosure_move_on(Enclosure *enclosure) {
    for (size_t k = 0; k < enclosure->curved->inputs.count; k++)
        enclosure->samples[k][0] = enclosure->samples[k][SCAN_SAMPLES - 1];
}

static void bound_input(const SwitchInput *input, const double x[SCAN_SAMPLES],
                        const double y[SCAN_SAMPLES], Interval *bounds) {
    Interval values = interval_at(y[0]), secants = {INFINITY, -INFINITY};
    if (input->slope) {
        for (int j = 1; j < SCAN_SAMPLES; j++) {
            values = interval_hull(values, interval_at(y[j]));
            secants = interval_hull(secants, interval_at((y[j] - y[j - 1]) / (x[j] - x[j - 1])));
        }
        const double spread = interval_width(secants);
        bounds[input->slope] = interval_widen(secants, SLOPE_PAST_SECANTS * spread);
        if (interval_has_both_signs(bounds[input->slope]))
            values =
                interval_widen(values, TURN_PAST_SAMPLES * spread * (x[SCAN_SAMPLES - 1] - x[0]));
    }
    bounds[input->value] = values;
}

static void bound_nodes(Enclosure *enclosure, NodeId first, size_t end) {
    const Graph *graph = &enclosure->curved->graph;
    const Box box = {.modes = enclosure->modes};
    for (NodeId id = first; id < end; id++)
        enclosure->bounds[id] = interval_of_node(graph, id, &box, enclosure->bounds);
}

void enclosure_bound(Enclosure *enclosure, const double x[SCAN_SAMPLES]) {
    const SwitchGraph *curved = enclosure->curved;
    for (size_t k = 0; k < curved->inputs.count; k++)
        bound_input(&curved->inputs.items[k], x, enclosure->samples[k], enclosure->bounds);
    bound_nodes(enclosure, curved->first_for_g, curved->first_for_slope);
    enclosure->has_slopes = enclosure->has_values = false;
}

// atan2 jumps by 2 pi at its cut, and its slope does not show that. No other jump needs this test:
// a switch is held on one branch, and at a pole the slope has no bound.
static bool may_cross_cut_of_atan2(const Enclosure *enclosure) {
    const SwitchGraph *curved = enclosure->curved;
    for (NodeId id = curved->first_for_g; id < curved->first_for_slope; id++) {
        const Node *node = graph_at(&curved->graph, id);
        if (node->op == OP_CALL2 && functions[node->function].shape == SHAPE_ANGLE &&
            interval_width(enclosure->bounds[id]) > PI)
            return true;
    }
    return false;
}

Interval enclosure_slope(Enclosure *enclosure, size_t i) {
    const SwitchGraph *curved = enclosure->curved;
    if (!enclosure->has_slopes) {
        bound_nodes(enclosure, curved->first_for_slope, curved->graph.nodes.count);
        enclosure->may_jump = may_cross_cut_of_atan2(enclosure);
        enclosure->has_slopes = true;
    }
    return enclosure->may_jump ? ANY_NUMBER : enclosure->bounds[curved->of_switch[i].slope];
}

double enclosure_rounding(Enclosure *enclosure, size_t i) {
    const SwitchGraph *curved = enclosure->curved;
    Rounded *values = enclosure->values;
    if (!enclosure->has_values) {
        for (size_t k = 0; k < curved->inputs.count; k++)
            values[curved->inputs.items[k].value] = (Rounded){.value = enclosure->samples[k][1]};
        const GraphPoint point = {.modes = enclosure->modes};
        for (NodeId id = curved->first_for_g; id < curved->first_for_slope; id++)
            values[id] = rounded_node(&curved->graph, id, &point, values);
        enclosure->has_values = true;
    }
    return values[curved->of_switch[i].g].error;
}
