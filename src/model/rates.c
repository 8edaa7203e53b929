#include "model/rates.h"

#include "code/derivative.h"
#include "code/simplify.h"
#include "model/algebraic.h"
#include "model/chains.h"

// A larger model spends its time on memory and on the linear solver, and its set-up counts.
enum { MOST_NODES_SIMPLIFIED = 200000 };

static void expand_statement(Model *model, Expander *x, const Statement *statement, Span span) {
    const uint32_t first = span.first, end = span.end;
    Progress start = {0, 0};
    for (uint32_t id = first; id < end; id++) {
        const uint32_t state = model->layout.elements.items[id].state;
        model->graph.origin = statement->value->id;
        if (state != NO_ELEMENT)
            model->rates[state] = graph_node(&model->graph, expand_rate(x, id));
        else
            expand_helper(x, id);
        if (id == first) // which alone pays for what the elements share
            start = expander_progress(x);
        else
            expander_project(x, start, (double)(id - first) / (end - first - 1),
                             statement->value->place);
    }
}

// Helpers come first, even those that nothing uses: they must be sound too.
void rates_expand(Model *model, Expander *x) {
    model->rates = NEW(model->arena, NodeId, model->size);
    const Statements *statements = &model->equations->statements;
    for (int states = 0; states <= 1; states++)
        for (size_t i = 0; i < statements->count; i++)
            if ((statement_states(statements->items[i]) > 0) == states)
                expand_statement(model, x, statements->items[i], model->layout.spans[i]);
}

static bool depends_on_time(const Model *model) {
    bool depends = false;
    for (size_t i = 0; i < model->size; i++)
        depends |= graph_at(&model->graph, model->rates[i])->flags & ON_TIME;
    return depends;
}

// The flags of the switches along which the solution could slide, taken together.
static unsigned flags_of_jumps(const Model *model) {
    unsigned flags = 0;
    for (size_t i = 0; i < model->holds.count; i++)
        if (switch_can_slide(&model->switches[i]))
            flags |= graph_at(&model->graph, model->holds.items[i])->flags;
    return flags;
}

static void derive(Model *model, const ModelRequest *request, Results results[RATE_PROGRAMS]) {
    Graph *graph = &model->graph;
    const size_t n = model->size;
    const NodeId *rates = graph->nodes.count <= MOST_NODES_SIMPLIFIED
                              ? simplify(graph, model->rates, n)
                              : model->rates;
    results[RATE_VALUES] = (Results){.nodes = rates, .count = n};
    if (request->jacobian || model->algebraic) {
        results[RATE_JACOBIAN].nodes =
            differentiate(graph, rates, n, &model->pattern, request->place);
        results[RATE_JACOBIAN].count = pattern_entries(&model->pattern);
        results[RATE_JACOBIAN].rows = model->pattern.row_start;
    }
    // Sliding needs to know how the constraints move, under any method. And along a surface that
    // moves, as v = sin(t) does, the rates change with time though neither side's do.
    const unsigned jumps = flags_of_jumps(model);
    const bool wants_slopes = request->time_slope || (model->algebraic && jumps);
    model->has_time_slope = wants_slopes && jumps & ON_TIME;
    const NodeId *slopes =
        wants_slopes && depends_on_time(model) ? differentiate_in_time(graph, rates, n) : NULL;
    for (size_t i = 0; slopes && i < n; i++)
        model->has_time_slope |= !is_number(graph_term(graph, slopes[i]), 0);
    if (model->has_time_slope)
        results[RATE_TIME_SLOPE] = (Results){.nodes = slopes, .count = n};
    // The solver zeroes what belongs to a state that slides along zero, and alters the derivatives
    // along a surface.
    for (size_t i = 0; i < RATE_PROGRAMS; i++)
        results[i].may_be_changed = request->has_nonnegative || (i != RATE_VALUES && jumps);
}

// Each unknown gets a constraint that holds it, so that the Newton matrix has a diagonal. Returns
// whether any had to change places.
static bool pair_constraints(Model *model) {
    const uint32_t *matched =
        algebraic_match(model->arena, &model->layout, model->algebraic, &model->pattern);
    NodeId *rates = NEW(model->arena, NodeId, model->size);
    bool any_moved = false;
    for (size_t i = 0; i < model->size; i++) {
        rates[matched[i]] = model->rates[i];
        any_moved |= matched[i] != i;
    }
    model->rates = rates;
    return any_moved;
}

void rates_derive(Model *model, const ModelRequest *request, Results results[RATE_PROGRAMS]) {
    derive(model, request, results);
    if (model->algebraic && pair_constraints(model))
        derive(model, request, results);
    model->pattern.algebraic = model->algebraic;
}
