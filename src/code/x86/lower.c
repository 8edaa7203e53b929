#include "code/x86/lower.h"

typedef struct {
    Arena *arena;
    Block *block;
    HomeKind constants;
} Lowering;

enum {
    FIRST_SLOT = HOME_STACK,
    SECOND_SLOT = FIRST_SLOT + HOME_KINDS,
    THIRD_SLOT = SECOND_SLOT + HOME_KINDS
};

HOT_INLINE Home apply(const Lowering *l, Opcode opcode, Home to, Home a, Home b) {
    PUSH(l->arena, *l->block, (Operation){.opcode = (uint8_t)opcode, .to = to, .a = a, .b = b});
    return to;
}

static Operation *last(const Lowering *l) {
    return &l->block->items[l->block->count - 1];
}

static Home constant(const Lowering *l, uint32_t at) {
    return home_of(l->constants, at);
}

static Home test(const Lowering *l, Predicate predicate, Home to, Home a, Home b) {
    apply(l, X86_COMPARE, to, a, b);
    last(l)->predicate = (uint8_t)predicate;
    return to;
}

static void call(const Lowering *l, uintptr_t function, Home to, Home a, Home b) {
    apply(l, X86_MOVE, to, a, b);
    last(l)->function = function;
}

// to = mask ? if_set : if_clear. It overwrites the mask and SECOND_SLOT.
static Home blend(const Lowering *l, Home to, Home mask, Home if_set, Home if_clear) {
    const Home chosen = apply(l, X86_AND, SECOND_SLOT, mask, if_set);
    return apply(l, X86_OR, to, chosen, apply(l, X86_AND_NOT, mask, mask, if_clear));
}

// to = value, or NaN if `tested` is NaN. The test then gives all ones, which as a double is a NaN,
// so an OR is enough.
static void pass_on_nan(const Lowering *l, Home to, Home value, Home tested) {
    apply(l, X86_OR, to, value, test(l, IS_UNORDERED, SECOND_SLOT, tested, tested));
}

static void step_function(const Lowering *l, Predicate predicate, Home to, Home a) {
    const Home mask = test(l, predicate, FIRST_SLOT, a, constant(l, REGISTER_ZERO));
    pass_on_nan(l, to, apply(l, X86_AND, mask, mask, constant(l, REGISTER_ONE)), a);
}

static void sign(const Lowering *l, Home to, Home a) {
    const Home sign_bit = constant(l, REGISTER_SIGN_BIT),
               size = apply(l, X86_AND_NOT, FIRST_SLOT, sign_bit, a);
    const Home is_signed = test(l, IS_LESS, FIRST_SLOT, constant(l, REGISTER_ZERO), size);
    const Home unit = apply(l, X86_OR, THIRD_SLOT, apply(l, X86_AND, THIRD_SLOT, a, sign_bit),
                            constant(l, REGISTER_ONE));
    blend(l, to, is_signed, unit, a);
}

static Opcode opcode_of(Op op) {
    switch (op) {
    case OP_ADD: return X86_ADD;
    case OP_SUBTRACT: return X86_SUBTRACT;
    case OP_MULTIPLY: return X86_MULTIPLY;
    case OP_DIVIDE: return X86_DIVIDE;
    case OP_SMALLER: return X86_SMALLER;
    default: return X86_LARGER;
    }
}

static void fused(const Lowering *l, Fusion fusion, Home to, Home a, Home b, Home c) {
    const Home inner = apply(l, opcode_of(fusion.inner), FIRST_SLOT, a, b);
    apply(l, opcode_of(fusion.outer), to, fusion.reversed ? c : inner, fusion.reversed ? inner : c);
}

bool op_needs_call(Op op) {
    return op == OP_CALL1 || op == OP_CALL2 || op == OP_QUOTIENT || op == OP_FLOOR ||
           op_reads_table(op);
}

void lower(Arena *arena, Block *block, const Instruction *instruction, const Table *const *tables,
           const Home home[OPERAND_SLOTS], HomeKind constants, bool is_kept) {
    const Lowering *l = &(Lowering){arena, block, constants};
    const Function *function = &functions[instruction->function];
    const Home to = home[TO], a = home[FIRST], b = home[SECOND], c = home[THIRD];
    switch (instruction->op) {
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_SMALLER:
    case OP_LARGER: apply(l, opcode_of(instruction->op), to, a, b); break;
    case OP_COPY: apply(l, X86_MOVE, to, a, a); break;
    case OP_NEGATE: apply(l, X86_XOR, to, a, constant(l, REGISTER_SIGN_BIT)); break;
    case OP_ABS: apply(l, X86_AND_NOT, to, constant(l, REGISTER_SIGN_BIT), a); break;
    case OP_SQRT: apply(l, X86_SQRT, to, a, a); break;
    case OP_SQRT_CUBED: apply(l, X86_MULTIPLY, to, apply(l, X86_SQRT, FIRST_SLOT, a, a), a); break;
    case OP_CALL1: call(l, (uintptr_t)function->value1, to, a, a); break;
    case OP_CALL2: call(l, (uintptr_t)function->value2, to, a, b); break;
    case OP_QUOTIENT: call(l, (uintptr_t)quotient_for_floor, to, a, b); break;
    case OP_TABLE: call(l, (uintptr_t)table_value, to, a, b); break;
    case OP_TABLE_SLOPE: call(l, (uintptr_t)table_slope, to, a, b); break;
    case OP_PIECE: call(l, (uintptr_t)table_piece, to, a, a); break;
    case OP_FLOOR: call(l, (uintptr_t)floor, to, a, a); break;
    case OP_NEGATIVE: step_function(l, IS_LESS, to, a); break;
    case OP_NONPOSITIVE: step_function(l, IS_AT_MOST, to, a); break;
    case OP_ZERO: step_function(l, IS_EQUAL, to, a); break;
    case OP_SIGN: sign(l, to, a); break;
    case OP_HOLD: blend(l, to, test(l, IS_UNORDERED, FIRST_SLOT, a, b), a, b); break;
    case OP_SELECT:
        pass_on_nan(l, to,
                    blend(l, FIRST_SLOT,
                          test(l, IS_EQUAL, FIRST_SLOT, a, constant(l, REGISTER_ZERO)), c, b),
                    a);
        break;
    default: fused(l, op_split(instruction->op), to, a, b, c);
    }
    if (op_reads_table(instruction->op))
        last(l)->table = tables[instruction->table];
    last(l)->is_kept = is_kept;
}
