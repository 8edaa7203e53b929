#include "code/compiler.h"

// How a node is used. A statement is the code for one result, or for one row of the Jacobian.
typedef struct {
    uint32_t statement; // the first to need it; a number below `first_statement` is stale
    uint32_t at;        // its register once computed, or 0
    uint8_t users;      // counted up to 2
    uint8_t lifetime;   // a value that outlasts its statement needs a register of its own
} Use;

// An instruction that waits for its operands.
typedef struct {
    NodeId node, operand[3];
    Op op;
    int count, done;
} Pending;

struct Compiler {
    Arena *arena, *scratch;
    const Graph *graph;
    ProgramInputs inputs;
    Assembler assembler;
    Code prologue, statement;
    Use *uses;
    uint32_t statements, first_statement; // the count so far; the current program's first
    // A later program, such as the Jacobian, reuses the costly values of the first, such as f. This
    // is the range of the first one's statements.
    uint32_t first_reused, end_reused;
    bool will_be_reused; // later programs will reuse the costly values of this one
    LIST(NodeId) unvisited;
    LIST(Pending) pending;
};

Compiler *compiler_create(RegisterFile *file, const Graph *graph, size_t parameters, size_t states,
                          size_t switch_count) {
    Arena *scratch = arena_child(file->arena);
    Compiler *c = NEW(scratch, Compiler, 1);
    *c = (Compiler){file->arena, scratch, graph, .assembler = {.file = file},
                    .uses = NEW(scratch, Use, graph->nodes.count)};
    file->tables = graph->tables;
    c->inputs.time = register_file_add(file, 1);
    c->inputs.parameters = register_file_add(file, parameters);
    c->inputs.modes = file->count;
    for (size_t i = 0; i < switch_count; i++)
        register_file_preset(file, NAN);
    c->inputs.states = register_file_add_vector(file, states);
    return c;
}

// A division, a root or a call, which is cheaper to store for a later program than to repeat.
static bool is_costly(const Node *node) {
    return node->op >= OP_DIVIDE && node->op <= OP_CALL2;
}

static bool is_computed_each_time(const Node *node) {
    return node->flags & VARIES && node->op < OP_CONSTANT;
}

static void count_users(Compiler *c, NodeId root, uint32_t statement) {
    PUSH(c->scratch, c->unvisited, root);
    while (c->unvisited.count > 0) {
        const NodeId id = c->unvisited.items[--c->unvisited.count];
        const Node *node = graph_at(c->graph, id);
        Use *use = &c->uses[id];
        const bool is_reused =
            use->statement >= c->first_reused && use->statement < c->end_reused && is_costly(node);
        if (!is_computed_each_time(node) || is_reused)
            continue;
        if (use->statement >= c->first_statement) {
            use->users = 2;
            if (use->statement != statement && use->lifetime == LASTS_FOR_STATEMENT)
                use->lifetime = LASTS_FOR_PROGRAM;
            continue;
        }
        *use = (Use){.statement = statement,
                     .users = 1,
                     .lifetime =
                         c->will_be_reused && is_costly(node) ? LASTS_BEYOND : LASTS_FOR_STATEMENT};
        for (int i = 0; i < node_operands(node); i++)
            PUSH(c->scratch, c->unvisited, node->operand[i]);
    }
}

// 0, which is the register of NaN, if the node has yet to be computed.
HOT_INLINE uint32_t register_of(Compiler *c, NodeId id) {
    const Node *node = graph_at(c->graph, id);
    switch (node->op) {
    case OP_TIME: return c->inputs.time;
    case OP_STATE: return c->inputs.states + node->operand[0];
    case OP_PARAMETER: return c->inputs.parameters + node->operand[0];
    default:
        if (node->op == OP_CONSTANT && !c->uses[id].at)
            c->uses[id].at = register_file_constant(c->assembler.file, node_constant(node));
        return c->uses[id].at;
    }
}

static bool can_fuse(const Node *node) {
    return op_can_fuse(node->op) && node->flags & VARIES;
}

// The instruction for a node. For a*b + c it is a single MUL_ADD, if nothing else uses a*b.
HOT_INLINE Pending choose_instruction(const Compiler *c, NodeId id) {
    const Node *node = graph_at(c->graph, id);
    for (int side = 0; can_fuse(node) && side < 2; side++) {
        const Node *inner = graph_at(c->graph, node->operand[side]);
        if (!can_fuse(inner) || c->uses[node->operand[side]].users > 1)
            continue;
        const Op fused = op_fuse((Fusion){inner->op, node->op, side == 1});
        return (Pending){
            id, {inner->operand[0], inner->operand[1], node->operand[1 - side]}, fused, 3, 0};
    }
    return (Pending){id,
                     {node->operand[0], node->operand[1], node->operand[2]},
                     node->op,
                     node_operands(node),
                     0};
}

// `result` is the register to write, or 0 for any.
static void emit(Compiler *c, const Pending *pending, uint32_t result) {
    const Node *node = graph_at(c->graph, pending->node);
    Use *use = &c->uses[pending->node];
    Instruction instruction = {.op = (uint8_t)pending->op,
                               .function = node->function,
                               .table = node->table,
                               .lifetime = result ? LASTS_BEYOND : use->lifetime};
    for (int i = 0; i < pending->count; i++)
        instruction.at[FIRST + i] = register_of(c, pending->operand[i]);
    if (node->op == OP_HOLD)
        instruction.at[SECOND] =
            node->operand[1] ? c->inputs.modes + node->operand[1] - 1 : REGISTER_NAN;

    const bool varies = node->flags & VARIES;
    if (varies && (result || use->lifetime == LASTS_FOR_STATEMENT))
        use->at = result ? result : TEMPORARY | (uint32_t)c->statement.count;
    else
        use->at = register_file_add(c->assembler.file, 1);
    instruction.at[TO] = use->at;
    if (varies)
        PUSH(c->scratch, c->statement, instruction);
    else
        PUSH(c->arena, c->prologue, instruction);
}

// Emits the code for `root`, operands first. Recursion could overflow the C stack on a long chain
// of helpers, so this keeps a stack of its own.
static void compute(Compiler *c, NodeId root, uint32_t result, bool each_time) {
    if (!register_of(c, root))
        PUSH(c->scratch, c->pending, choose_instruction(c, root));
    while (c->pending.count > 0) {
        Pending *top = &c->pending.items[c->pending.count - 1];
        if (top->done == top->count) {
            emit(c, top, --c->pending.count == 0 ? result : 0);
            continue;
        }
        const NodeId operand = top->operand[top->done++];
        if (!register_of(c, operand))
            PUSH(c->scratch, c->pending, choose_instruction(c, operand));
    }
    const uint32_t at = register_of(c, root);
    const Instruction copy = {.op = OP_COPY, .lifetime = LASTS_BEYOND, .at = {result, at}};
    if (!(graph_at(c->graph, root)->flags & VARIES) && !each_time)
        PUSH(c->arena, c->prologue, copy);
    else if (at != result)
        PUSH(c->scratch, c->statement, copy);
}

static Program compile_results(Compiler *c, Results results) {
    const uint32_t first_result = register_file_add_vector(c->assembler.file, results.count),
                   *rows = results.rows;
    c->first_statement = c->statements + 1;
    for (uint32_t row = 0, i = 0; i < results.count; row++) {
        c->statements++;
        for (; i < (rows ? rows[row + 1] : row + 1); i++)
            count_users(c, results.nodes[i], c->statements);
    }
    for (uint32_t row = 0, i = 0; i < results.count; row++) {
        c->statement.count = 0;
        for (; i < (rows ? rows[row + 1] : row + 1); i++)
            compute(c, results.nodes[i], first_result + i, results.may_be_changed);
        assembler_add(&c->assembler, c->statement.items, c->statement.count);
    }
    return assembler_finish(&c->assembler, first_result);
}

void compiler_programs(Compiler *c, const Results *results, size_t count,
                       Program *const *programs) {
    c->first_reused = c->end_reused = c->statements + 1;
    for (size_t i = 0; i < count; i++) {
        c->will_be_reused = i == 0 && count > 1;
        *programs[i] = compile_results(c, results[i]);
        if (c->will_be_reused)
            c->end_reused = c->statements + 1;
    }
}

Program compiler_finish(Compiler *c, ProgramInputs *inputs) {
    PUSH(c->arena, c->prologue, (Instruction){.op = OP_END});
    const Program prologue = {
        .code = c->prologue.items, .tables = c->graph->tables, .length = c->prologue.count - 1};
    *inputs = c->inputs;
    arena_release(c->assembler.written_at.items);
    arena_destroy(c->scratch);
    return prologue;
}
