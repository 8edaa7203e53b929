#include "model/event_code.h"

#include "model/ranges.h"

// With no more than these, the prologue is short and saves each firing some work.
enum { MOST_EVENTS_IN_PROLOGUE = 32 };

typedef struct {
    Model *model;
    Expander *x;
    const Statement *statement;
    EventCode *code;
    uint32_t *set_by, event; // by state and then by parameter: the last event to set it, from 1
} Assigning;

// Its value is still to be set.
static Assignment target_of(const Assigning *a, const Binding *indices) {
    const Expr *name = a->statement->target;
    if (name->symbol->kind == SYMBOL_PARAMETER)
        return (Assignment){.kind = OP_PARAMETER, .index = (uint32_t)name->symbol->index};
    if (name->symbol->kind == SYMBOL_VARIABLE) {
        int primes;
        const uint32_t id = expand_reference(a->x, name, indices, &primes),
                       state = a->model->layout.elements.items[id].state;
        if (state != NO_ELEMENT && primes == 0)
            return (Assignment){.kind = OP_STATE, .index = state};
    }
    refuse(a->model->arena, name->place,
           "an event can set only states and parameters, and %.*s is neither\nto switch a "
           "helper or a rate, write it in terms of a parameter and set that",
           name->length, expr_text(name));
}

static void assign(void *context, const Binding *indices, const int index[MAX_RANK]) {
    (void)index;
    const Assigning *a = context;
    Model *model = a->model;
    const Expr *name = a->statement->target;
    Assignment target = target_of(a, indices);
    uint32_t *set_by = &a->set_by[target.index + (target.kind == OP_PARAMETER ? model->size : 0)];
    if (*set_by == a->event)
        refuse(model->arena, name->place,
               "this event sets '%s' twice\nall right sides are read first, so only one can take "
               "effect",
               name->symbol->name);
    *set_by = a->event;
    model->graph.origin = a->statement->value->id;
    target.value = graph_node(&model->graph, expand(a->x, a->statement->value, indices));
    PUSH(model->arena, model->targets, target);
    PUSH(model->arena, a->code->parts[EVENT_VALUES], target.value);
}

static void expand_event_part(Model *model, Expander *x, const Expr *formula, NodeList *part) {
    if (!formula)
        return;
    model->graph.origin = formula->id;
    const NodeId node = graph_node(&model->graph, expand(x, formula, NULL));
    PUSH(model->arena, *part, node);
}

static NodeId expand_trigger(Model *model, Expander *x, const Expr *when) {
    const Term condition = expand(x, when, NULL);
    if (term_flags(&model->graph, condition) & SMOOTHLY)
        refuse(model->arena, when->place,
               "'when' needs a condition, not a quantity\ncompare it with something, as in "
               "\"%.*s < 0\"; == fires on a crossing either way",
               when->length, expr_text(when));
    return graph_node(&model->graph, expand_truth(x, condition));
}

void event_code_expand(Model *model, Expander *x, const ModelRequest *request) {
    NodeId *conditions = NEW(model->arena, NodeId, request->event_count);
    uint32_t *set_by =
        NEW(model->arena, uint32_t, model->size + model->equations->parameters.count);
    model->event_count = request->event_count;
    model->events = NEW(model->arena, EventCode, request->event_count);
    for (uint32_t i = 0; i < request->event_count; i++) {
        const EventRule *rule = &request->events[i];
        model->events[i].first = model->targets.count;
        expand_event_part(model, x, rule->delay, &model->events[i].parts[EVENT_DELAY]);
        expand_event_part(model, x, rule->priority, &model->events[i].parts[EVENT_PRIORITY]);
        if (rule->condition)
            conditions[model->condition_count++] = expand_trigger(model, x, rule->condition);
        for (size_t j = 0; j < rule->assignments.count; j++) {
            const Statement *statement = rule->assignments.items[j];
            expand_each(x, &statement->ranges, assign,
                        &(Assigning){model, x, statement, &model->events[i], set_by, i + 1});
        }
    }
    model->conditions = conditions;
}

void event_code_refuse_structural(const Model *model, const ModelRequest *request) {
    for (size_t i = 0; i < request->event_count; i++) {
        for (size_t j = 0; j < request->events[i].assignments.count; j++) {
            const Expr *name = request->events[i].assignments.items[j]->target;
            if (name->symbol->kind == SYMBOL_PARAMETER && model->structural[name->symbol->index])
                refuse(model->arena, name->place,
                       "an event cannot set '%s': a table, an index or a range depends on it",
                       name->symbol->name);
        }
    }
}

void event_code_spare_prologue(Model *model, const Results *others, size_t count) {
    if (model->event_count <= MOST_EVENTS_IN_PROLOGUE)
        return;
    Graph *graph = &model->graph;
    uint8_t *is_needed = NEW(graph->arena, uint8_t, graph->nodes.count);
    for (size_t i = 0; i < count; i++)
        if (others[i].count > 0)
            graph_mark(graph, others[i].nodes, others[i].count, is_needed, 1);
    for (size_t id = 1; id < graph->nodes.count; id++) {
        Node *node = &graph->nodes.items[id];
        if (!is_needed[id] && node->op < OP_CONSTANT && !(node->flags & VARIES))
            node->flags |= ON_TIME;
    }
    arena_release(is_needed);
}

void event_code_compile(Model *model, Compiler *compiler) {
    for (size_t i = 0; i < model->event_count; i++) {
        EventCode *code = &model->events[i];
        for (EventPart part = 0; part < EVENT_PARTS; part++) {
            const Results results = {code->parts[part].items, code->parts[part].count,
                                     .may_be_changed = true};
            if (results.count > 0)
                compiler_program(compiler, results, &code->programs[part]);
        }
    }
}
