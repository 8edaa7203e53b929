#include "solver/switches/gates.h"

// A search visits the whole graph. So after one finds no gate, the next few changes just restart:
// one more for each failed search, up to LONGEST_PAUSE, and one for every NODES_PER_PAUSE nodes.
enum { LONGEST_PAUSE = 64, NODES_PER_PAUSE = 100 };

// The switches *in question* are those that are dormant or have just changed.
static bool is_in_question(const Switches *switches, const Node *hold) {
    const size_t i = hold->operand[1] - 1;
    const SwitchState state = switches->record[i].state;
    return state == DORMANT ||
           (state != RELEASED && switches->system->mode[i] != switches->previous_mode[i]);
}

// Zero, whatever the switches in question do.
static bool is_shut(const Gates *gates, const Formulas *f, NodeId id) {
    return !gates->is_reached[id] && interval_is_zero(f->bounds[id]);
}

// Whether a switch in question can change this node, going by its operands.
static bool passes_change(const Gates *gates, const Switches *switches, const Formulas *f,
                          const Node *node) {
    const NodeId *operand = node->operand;
    const bool *is_reached = gates->is_reached;
    switch (node->op) {
    case OP_HOLD: return is_reached[operand[0]] || is_in_question(switches, node);
    case OP_MULTIPLY:
    case OP_DIVIDE:
        if (is_shut(gates, f, operand[0]) ||
            (node->op == OP_MULTIPLY && is_shut(gates, f, operand[1])))
            return false;
        break;
    case OP_SELECT:
        if (!is_reached[operand[0]] && interval_width(f->bounds[operand[0]]) == 0)
            return is_reached[operand[f->bounds[operand[0]].low != 0 ? 1 : 2]];
        break;
    default: break;
    }
    bool reached = false;
    for (int i = 0; i < node_operands(node); i++)
        reached |= is_reached[operand[i]];
    return reached;
}

// At any state and time, with the other switches held. A state whose rate is 0 keeps its value:
// only an event can change it, and that wakes the dormant switches.
static bool change_reaches_f(Gates *gates, const Switches *switches, Formulas *f) {
    const Graph *graph = f->of->graph;
    const System *system = switches->system;
    if (!gates->is_reached)
        gates->is_reached = NEW(f->arena, bool, graph->nodes.count);
    Box box = formulas_point_box(f, 0, system->y);
    box.time = ANY_NUMBER;
    for (size_t i = 0; i < system->size; i++)
        if (!is_number(graph_term(graph, f->of->rates[i]), 0))
            f->states[i] = ANY_NUMBER;
    const NodeList nodes = cone_of(&f->cone, f->of->rates, system->size);
    for (size_t i = 0; i < nodes.count; i++) {
        const NodeId id = nodes.items[i];
        f->bounds[id] = interval_of_node(graph, id, &box, f->bounds);
        gates->is_reached[id] = passes_change(gates, switches, f, graph_at(graph, id));
    }
    bool reaches = false;
    for (size_t i = 0; i < system->size; i++)
        reaches |= gates->is_reached[f->of->rates[i]];
    return reaches;
}

bool gates_absorb_change(Gates *gates, Switches *switches, Formulas *f) {
    if (gates->changes_to_skip > 0) {
        gates->changes_to_skip--;
        return false;
    }
    if (change_reaches_f(gates, switches, f)) {
        gates->changes_to_skip = gates->pause + (unsigned)(f->cone.nodes.count / NODES_PER_PAUSE);
        gates->pause += gates->pause < LONGEST_PAUSE;
        return false;
    }
    const System *system = switches->system;
    for (size_t i = 0; i < system->switch_count; i++)
        if (system->switches[i].feeds_derivative && !system->switches[i].feeds_event &&
            !system->switches[i].feeds_summary && gates->is_reached[f->of->switches.items[i]] &&
            switches->record[i].state == HELD)
            switch_enter(switches, i, DORMANT, NAN);
    gates->pause = 0;
    return true;
}
