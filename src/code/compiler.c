#include "code/compiler.h"

typedef struct {
    uint32_t statement; // the first to need it; a number from an earlier program is stale
    uint32_t at;        // its register once computed, or 0
    uint8_t users;      // counted up to 2
    bool shared;        // between statements, so it needs a register of its own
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
    const NodeId *switches;
    size_t switch_count;
    Registers registers;
    uint32_t free_mode; // a register that holds NaN
    Assembler assembler;
    Code prologue, statement;
    Use *uses;
    uint32_t statements, first_statement; // so far; and of the current program
    LIST(NodeId) unvisited;
    LIST(Pending) pending;
};

Compiler *compiler_create(Arena *arena, const Graph *graph, size_t parameters, size_t states,
                          const NodeId *switches, size_t switch_count) {
    Arena *scratch = arena_child(arena);
    Compiler *c = NEW(scratch, Compiler, 1);
    *c = (Compiler){arena,
                    scratch,
                    graph,
                    switches,
                    switch_count,
                    .assembler = {.arena = arena},
                    .uses = NEW(scratch, Use, graph->nodes.count)};
    c->free_mode = assembler_registers(&c->assembler, 1, NAN);
    c->registers.time = assembler_registers(&c->assembler, 1, 0);
    c->registers.parameters = assembler_registers(&c->assembler, parameters, 0);
    c->registers.modes = assembler_registers(&c->assembler, switch_count, NAN);
    c->registers.states = assembler_registers(&c->assembler, states, 0);
    return c;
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
        if (!is_computed_each_time(node))
            continue;
        if (use->statement >= c->first_statement) {
            use->users = 2;
            use->shared |= use->statement != statement;
            continue;
        }
        *use = (Use){.statement = statement, .users = 1};
        for (int i = 0; i < node_operands(node); i++)
            PUSH(c->scratch, c->unvisited, node->operand[i]);
    }
}

// 0 if the node has yet to be computed.
HOT_INLINE uint32_t register_of(Compiler *c, NodeId id) {
    const Node *node = graph_at(c->graph, id);
    switch (node->op) {
    case OP_TIME: return c->registers.time;
    case OP_STATE: return c->registers.states + node->operand[0];
    case OP_PARAMETER: return c->registers.parameters + node->operand[0];
    default:
        if (node->op == OP_CONSTANT && !c->uses[id].at)
            c->uses[id].at = assembler_registers(&c->assembler, 1, node_constant(node));
        return c->uses[id].at;
    }
}

static uint32_t mode_of(const Compiler *c, NodeId hold) {
    size_t low = 0, high = c->switch_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (c->switches[middle] < hold)
            low = middle + 1;
        else
            high = middle;
    }
    return low < c->switch_count && c->switches[low] == hold ? c->registers.modes + (uint32_t)low
                                                             : c->free_mode;
}

static bool can_fuse(const Node *node) {
    return node->op >= OP_ADD && node->op <= OP_MULTIPLY && node->flags & VARIES;
}

// Takes an operand that nothing else uses into the same instruction.
HOT_INLINE Pending choose_instruction(const Compiler *c, NodeId id) {
    const Node *node = graph_at(c->graph, id);
    for (int side = 0; can_fuse(node) && side < 2; side++) {
        const Node *inner = graph_at(c->graph, node->operand[side]);
        if (!can_fuse(inner) || c->uses[node->operand[side]].users > 1)
            continue;
        int outer =
            node->op == OP_SUBTRACT && side == 1 ? OP_ADD_FROM - OP_ADD_ADD : node->op - OP_ADD;
        Op fused = (Op)(OP_ADD_ADD + (OP_SUB_ADD - OP_ADD_ADD) * (inner->op - OP_ADD) + outer);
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
    Instruction instruction = {.op = (uint16_t)pending->op, .function = node->function};
    for (int i = 0; i < pending->count; i++)
        instruction.at[FIRST + i] = register_of(c, pending->operand[i]);
    if (node->op == OP_HOLD)
        instruction.at[SECOND] = mode_of(c, pending->node);

    const bool varies = node->flags & VARIES;
    if (varies && (result || !use->shared))
        use->at = result ? result : TEMPORARY | (uint32_t)c->statement.count;
    else
        use->at = assembler_registers(&c->assembler, 1, 0);
    instruction.at[TO] = use->at;
    if (varies)
        PUSH(c->scratch, c->statement, instruction);
    else
        PUSH(c->arena, c->prologue, instruction);
}

// Operands first, with a stack of our own: a chain of helpers can be very long.
static void compute(Compiler *c, NodeId root, uint32_t result) {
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
    const Instruction copy = {.op = OP_COPY, .at = {result, at}};
    if (!(graph_at(c->graph, root)->flags & VARIES))
        PUSH(c->arena, c->prologue, copy);
    else if (at != result)
        PUSH(c->scratch, c->statement, copy);
}

Program compiler_program(Compiler *c, const NodeId *results, size_t count, const uint32_t *rows) {
    const uint32_t first_result = assembler_registers(&c->assembler, count, 0);
    c->first_statement = c->statements + 1;
    for (uint32_t row = 0, i = 0; i < count; row++) {
        c->statements++;
        for (; i < (rows ? rows[row + 1] : row + 1); i++)
            count_users(c, results[i], c->statements);
    }
    for (uint32_t row = 0, i = 0; i < count; row++) {
        c->statement.count = 0;
        for (; i < (rows ? rows[row + 1] : row + 1); i++)
            compute(c, results[i], first_result + i);
        assembler_add(&c->assembler, c->statement.items, c->statement.count);
    }
    return assembler_finish(&c->assembler, first_result);
}

Program compiler_finish(Compiler *c, Registers *registers) {
    PUSH(c->arena, c->prologue, (Instruction){.op = OP_END});
    const Program prologue = {.code = c->prologue.items};
    *registers = c->registers;
    registers->initial = c->assembler.registers.items;
    registers->count = c->assembler.registers.count;
    registers->tile_doubles = c->assembler.longest_loop * OPERAND_SLOTS * TILE;
    arena_release(c->assembler.written_at.items);
    arena_destroy(c->scratch);
    return prologue;
}
