// Prints a model as C for the peers: its rates as they are written, and their exact Jacobian.
// Usage: model_to_c FILE [PARAMETER]
// All parameters but the named one become numbers, so the peers compute nothing that is fixed.
#include "code/derivative.h"
#include "load.h"

#include <stdio.h>

typedef struct {
    Arena *arena;
    const char *file, *swept;
} Job;

// The peers are given one set of initial values and one free parameter, so nothing may follow it.
static size_t find_swept(const Job *job, const Setup *setup) {
    const Model *model = setup->compiled->model;
    const size_t count = model->equations->parameters.count;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(model->equations->parameters.items[i]->name, job->swept) != 0)
            continue;
        const char *change = arena_format(job->arena, "parameters.%s=%.17g", job->swept,
                                          1.5 * setup->parameters[i] + 0.1);
        const Setup *other =
            &load_runner(job->arena, job->file, (const char *[]){change, NULL})->setup;
        bool alone = !model->structural[i] && other->settings.t_start == setup->settings.t_start &&
                     other->settings.t_end == setup->settings.t_end;
        for (size_t j = 0; j < count; j++)
            alone &= j == i || other->parameters[j] == setup->parameters[j];
        for (size_t j = 0; alone && j < model->size; j++)
            alone = other->initial[j] == setup->initial[j];
        if (!alone)
            refuse(job->arena, NOWHERE, "more than the rates depends on '%s'", job->swept);
        return i;
    }
    refuse(job->arena, NOWHERE, "there is no parameter '%s'", job->swept);
}

static Term fold(Graph *graph, const Node *node, Term a, Term b, Term c) {
    const Function *function = &functions[node->function];
    switch (node->op) {
    case OP_ADD: return add(graph, a, b);
    case OP_SUBTRACT: return subtract(graph, a, b);
    case OP_MULTIPLY: return is_number(a, 0) || is_number(b, 0) ? number(0) : multiply(graph, a, b);
    case OP_DIVIDE: return is_number(a, 0) ? a : divide(graph, a, b);
    case OP_CALL1:
    case OP_CALL2: return function_apply(graph, function, a, b);
    case OP_SELECT: return graph_select(graph, a, b, c);
    case OP_HOLD: refuse(graph->arena, NOWHERE, "the peers cannot take a switch");
    default: return graph_apply(graph, (Op)node->op, a, b, c);
    }
}

// Copies the rates into `graph`, with numbers for the fixed parameters.
static NodeId *copy_rates(Graph *graph, const Setup *setup, size_t swept) {
    const Model *model = setup->compiled->model;
    const size_t count = model->graph.nodes.count;
    uint8_t *needed = NEW(graph->arena, uint8_t, count);
    graph_mark(&model->graph, model->rates, model->size, needed, 1);
    Term *copies = NEW(graph->arena, Term, count);
    for (NodeId id = 1; id < count; id++) {
        if (!needed[id])
            continue;
        const Node *node = graph_at(&model->graph, id);
        Term operands[3] = {0};
        for (int i = 0; i < node_operands(node); i++)
            operands[i] = copies[node->operand[i]];
        if (node->op == OP_CONSTANT)
            copies[id] = number(node_constant(node));
        else if (node->op == OP_PARAMETER && node->operand[0] != swept)
            copies[id] = number(setup->parameters[node->operand[0]]);
        else if (node_operands(node) == 0)
            copies[id] = graph_leaf(graph, (Op)node->op, node->operand[0]);
        else
            copies[id] = fold(graph, node, operands[0], operands[1], operands[2]);
    }
    NodeId *rates = NEW(graph->arena, NodeId, model->size);
    for (size_t i = 0; i < model->size; i++)
        rates[i] = graph_node(graph, copies[model->rates[i]]);
    return rates;
}

static void print_value(const Graph *graph, const Node *node) {
    const NodeId a = node->operand[0], b = node->operand[1], c = node->operand[2];
    const Function *function = &functions[node->function];
    switch (node->op) {
    case OP_CONSTANT: printf("%.17e", node_constant(node)); break;
    case OP_TIME: printf("t"); break;
    case OP_STATE: printf("y[%u]", a); break;
    case OP_PARAMETER: printf("swept"); break;
    case OP_NEGATE: printf("-v%u", a); break;
    case OP_ADD: printf("v%u + v%u", a, b); break;
    case OP_SUBTRACT: printf("v%u - v%u", a, b); break;
    case OP_MULTIPLY: printf("v%u * v%u", a, b); break;
    case OP_DIVIDE: printf("v%u / v%u", a, b); break;
    case OP_SQRT: printf("sqrt(v%u)", a); break;
    case OP_SQRT_CUBED: printf("v%u * sqrt(v%u)", a, a); break;
    case OP_CALL1: printf("%s(v%u)", function->value1 == log ? "log" : function->name, a); break;
    case OP_CALL2: printf("%s(v%u, v%u)", function->name, a, b); break;
    case OP_SELECT: printf("v%u != 0 ? v%u : v%u", a, b, c); break;
    default: refuse(graph->arena, NOWHERE, "operation %d has no form in C", node->op);
    }
}

static void print_node(const Graph *graph, NodeId id, bool *printed) {
    if (printed[id])
        return;
    printed[id] = true;
    const Node *node = graph_at(graph, id);
    for (int i = 0; i < node_operands(node); i++)
        print_node(graph, node->operand[i], printed);
    printf("    const double v%u = ", id);
    print_value(graph, node);
    printf(";\n");
}

// Each result is stored as soon as it is known, which keeps few values alive.
static void print_function(const Graph *graph, const char *name, const NodeId *results,
                           size_t count) {
    bool *printed = NEW(graph->arena, bool, graph->nodes.count);
    printf("\nstatic void %s(double t, const double *restrict y, double swept, double *restrict "
           "out) {\n",
           name);
    for (size_t i = 0; i < count; i++) {
        print_node(graph, results[i], printed);
        printf("    out[%zu] = v%u;\n", i, results[i]);
    }
    printf("}\n");
}

static void print_jacobian(Graph *graph, const NodeId *rates, size_t n) {
    Pattern pattern;
    const NodeId *by_row = differentiate(graph, rates, n, &pattern, NOWHERE);
    NodeId *by_column = NEW(graph->arena, NodeId, pattern_entries(&pattern) + n);
    size_t *ends = NEW(graph->arena, size_t, n), count = 0;
    uint32_t *next = arena_copy(graph->arena, pattern.row_start, n, sizeof *next);
    printf("\nstatic const int row[] = {");
    for (size_t j = 0; j < n; ends[j++] = count) {
        for (size_t i = 0; i < n; i++) {
            const bool present = next[i] < pattern.row_start[i + 1] && pattern.column[next[i]] == j;
            if (present || i == j) {
                by_column[count++] = present ? by_row[next[i]++] : graph_node(graph, number(0));
                printf("%zu, ", i);
            }
        }
    }
    printf("};\nstatic const int column_start[] = {0");
    for (size_t j = 0; j < n; j++)
        printf(", %zu", ends[j]);
    printf("};\n");
    print_function(graph, "jacobian", by_column, count);
}

// False, with nothing printed, if the model has no constraints.
static bool print_algebraic(const Model *model) {
    if (!model->algebraic)
        return false;
    printf("static const bool algebraic[] = {");
    for (size_t i = 0; i < model->size; i++)
        printf("%d, ", model->algebraic[i]);
    printf("};\n");
    return true;
}

static void print_model(void *context) {
    const Job *job = context;
    const Setup *setup = &load_runner(job->arena, job->file, (const char *[]){NULL})->setup;
    const size_t n = setup->compiled->model->size;
    if (setup->compiled->model->event_count > 0)
        refuse(job->arena, NOWHERE, "the peers cannot take an event");
    Graph graph;
    graph_create(job->arena, &graph);
    const NodeId *rates = copy_rates(&graph, setup, job->swept ? find_swept(job, setup) : SIZE_MAX);

    printf("#include \"compiled_model.h\"\n\n#include <math.h>\n");
    print_function(&graph, "rates", rates, n);
    print_jacobian(&graph, rates, n);
    printf("\nstatic const double initial[] = {");
    for (size_t i = 0; i < n; i++)
        printf("%.17e, ", setup->initial[i]);
    printf("};\n");
    const bool constrained = print_algebraic(setup->compiled->model);
    printf("const CompiledModel model = {%zu, %.17e, %.17e, initial, column_start, row, rates, "
           "jacobian, %s};\n",
           n, setup->settings.t_start, setup->settings.t_end, constrained ? "algebraic" : "NULL");
}

int main(int argc, char **argv) {
    if (argc != 2 && argc != 3)
        return 2;
    Job job = {arena_create(), argv[1], argv[2]};
    Error error;
    if (job.arena && !arena_try(job.arena, print_model, &job, &error)) {
        fprintf(stderr, "model_to_c: %s: %s\n", job.file, error.message);
        return 1;
    }
    return !job.arena || fflush(stdout) != 0;
}
