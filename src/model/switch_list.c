#include "model/switch_list.h"

_Static_assert(OP_PIECE - OP_NEGATIVE == SWITCH_PIECE, "the two lists must be in the same order");

// Below this, exp is lost in the rounding of a sum, as it is in the tails of a narrow bell.
#define LEAST_EXPONENT_SEEN (-30)

enum { FEEDS_DERIVATIVE = 1, FEEDS_EVENT = 2, FEEDS_SUMMARY = 4, FEEDS_PROBE = 8 };

// The samples of a summary could pass over the whole of a bell such as exp(-(t - 700)^2). So each
// exponential in one gets a switch where it wakes from being next to nothing.
static NodeList summarised_nodes(Model *model, const ModelRequest *request) {
    Graph *graph = &model->graph;
    NodeList roots = {0};
    for (size_t i = 0; i < request->probes_wanted; i++)
        if (request->probes[i].is_summarised)
            PUSH(model->arena, roots, model->probe_nodes[i]);
    Cone cone = cone_create(model->arena, graph);
    const NodeList nodes = cone_of(&cone, roots.items, roots.count);
    for (size_t i = 0; i < nodes.count; i++) {
        const Node node = *graph_at(graph, nodes.items[i]);
        if (node.op != OP_CALL1 || &functions[node.function] != function_find("exp") ||
            !(node.flags & SMOOTHLY))
            continue;
        graph->origin = node.origin;
        const Term wakes = graph_kink(
            graph, subtract(graph, term_of(node.operand[0]), number(LEAST_EXPONENT_SEEN)));
        PUSH(model->arena, roots, wakes.node);
    }
    return roots;
}

Results switch_list_make(Model *model, const ModelRequest *request) {
    const Graph *graph = &model->graph;
    const NodeList summarised = summarised_nodes(model, request);
    NodeId *results = NEW(model->arena, NodeId, graph->holds.count + model->condition_count);
    model->switches = NEW(model->arena, Switch, graph->holds.count);
    uint8_t *feeds = NEW(model->arena, uint8_t, graph->nodes.count);
    if (graph->holds.count > 0) {
        graph_mark(graph, model->rates, model->size, feeds, FEEDS_DERIVATIVE);
        graph_mark(graph, model->conditions, model->condition_count, feeds, FEEDS_EVENT);
        graph_mark(graph, summarised.items, summarised.count, feeds, FEEDS_SUMMARY);
        // With no states, nothing else would bring the steps to the rows of a table.
        if (model->size == 0)
            graph_mark(graph, model->probe_nodes, model->probe_count, feeds, FEEDS_PROBE);
    }
    for (size_t i = 0; i < graph->holds.count; i++) {
        const NodeId id = graph->holds.items[i];
        const Node *hold = graph_at(graph, id), *step = graph_at(graph, hold->operand[0]);
        const unsigned uses = step->op == OP_PIECE ? feeds[id] : feeds[id] & ~(unsigned)FEEDS_PROBE;
        if (!uses)
            continue;
        // A column must not change the steps, so a switch that only a summary reads is never looked
        // for ahead of them, as one of time alone would be.
        results[model->holds.count] = step->operand[0];
        model->switches[model->holds.count] = (Switch){
            .kind = (SwitchKind)(step->op - OP_NEGATIVE),
            .depends_on_state = hold->flags & ON_STATE || uses == FEEDS_SUMMARY,
            .feeds_derivative = uses & FEEDS_DERIVATIVE,
            .feeds_event = uses & FEEDS_EVENT,
            .feeds_summary = uses & FEEDS_SUMMARY,
            .is_kink = !(hold->flags & JUMPS) && (hold->flags & ON_STATE || uses != FEEDS_SUMMARY),
            .table = node_table(graph, step)};
        PUSH(model->arena, model->holds, id);
    }
    arena_release(feeds);
    memcpy(results + model->holds.count, model->conditions,
           model->condition_count * sizeof *results);
    return (Results){.nodes = results, .count = model->holds.count + model->condition_count};
}
