// The interpreter for many values at once: the elements of a loop, or the runs in lanes. This file
// is compiled once for each instruction set.
#include "base/compiler.h"
#include "code/program.h"

#define F (&functions[instruction->function])
#define T tables[instruction->table]

// Applies one instruction to `count` values, rounded up to a whole VECTOR_GROUP. All operands are
// loaded first, even those that a condition will not need. Otherwise GCC 12 uses masked loads,
// which it miscompiles for AVX2.
HOT_INLINE void apply(const Instruction *instruction, const Table *const *tables, size_t count,
                      double *restrict to, const double *restrict a, const double *restrict b,
                      const double *restrict c) {
#define AS_CASE(name, operands, value)                                                             \
    case OP_##name:                                                                                \
        for (size_t group = 0; group < count; group += VECTOR_GROUP) {                             \
            double result[VECTOR_GROUP];                                                           \
            for (size_t k = 0; k < VECTOR_GROUP; k++) {                                            \
                const double A = a[group + k], B = (operands) > 1 ? b[group + k] : 0,              \
                             C = (operands) > 2 ? c[group + k] : 0;                                \
                (void)B, (void)C;                                                                  \
                result[k] = value;                                                                 \
            }                                                                                      \
            __builtin_memcpy(to + group, result, sizeof result);                                   \
        }                                                                                          \
        break;
    switch (instruction->op) {
        OPERATIONS(AS_CASE)
    default: break;
    }
}

static void apply_to_lanes(const Instruction *instruction, const Table *const *tables,
                           const Registers *registers) {
    double *row[OPERAND_SLOTS], result[LANES];
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const uint32_t at = instruction->at[slot];
        row[slot] = (at & TEMPORARY ? registers->tiles : registers->values) +
                    (size_t)(at & ~TEMPORARY) * LANES;
    }
    // The result may go to an operand's register, which `restrict` forbids, so it is buffered.
    apply(instruction, tables, LANES, result, row[FIRST], row[SECOND], row[THIRD]);
    __builtin_memcpy(row[TO], result, sizeof result);
}

static void run_loop_in_lanes(const Loop *loop, const Registers *registers) {
    for (size_t repeat = 0; repeat < loop->count; repeat++) {
        for (size_t i = 0; i < loop->length; i++) {
            const Instruction instruction = loop_step_at(&loop->body[i], repeat);
            apply_to_lanes(&instruction, loop->tables, registers);
        }
    }
}

static void run_lanes(const Program *program, const Registers *registers) {
    for (const Instruction *i = program->code; i->op != OP_END; i++) {
        if (i->op == OP_LOOP)
            run_loop_in_lanes(&program->loops[i->at[TO]], registers);
        else if (i->op == OP_RUN)
            run_lanes(program->callees[i->at[TO]], registers);
        else
            apply_to_lanes(i, program->tables, registers);
    }
}

static double *register_at(const LoopStep *step, int slot, double *registers, size_t element) {
    return registers + step->instruction.at[slot] + (ptrdiff_t)element * step->stride[slot];
}

// Returns an operand's values for one tile as a contiguous array: the registers themselves if they
// are adjacent and fill whole groups, or else a copy in `own`.
HOT_INLINE double *operand_row(const LoopStep *step, int slot, double *registers, double *tiles,
                               size_t tile, double *own, size_t first, size_t count) {
    const uint32_t at = step->instruction.at[slot];
    const ptrdiff_t stride = step->stride[slot];
    if (at & TEMPORARY)
        return tiles + (size_t)(at & ~TEMPORARY) * OPERAND_SLOTS * tile;
    double *values = register_at(step, slot, registers, first);
    if (stride == 1 && count % VECTOR_GROUP == 0)
        return values;
    bool filled_already = stride == 0 && first > 0;
    for (size_t k = 0; slot != TO && !filled_already && k < count; k++)
        own[k] = values[(ptrdiff_t)k * stride];
    return own;
}

static void run_loop(const Loop *loop, double *registers, double *tiles) {
    const size_t tile = loop_tile(loop);
    for (size_t first = 0; first < loop->count; first += tile) {
        const size_t count = size_min(tile, loop->count - first);
        for (size_t s = 0; s < loop->length; s++) {
            const LoopStep *step = &loop->body[s];
            double *own = tiles + s * OPERAND_SLOTS * tile, *row[OPERAND_SLOTS] = {0};
            for (int slot = TO; slot <= op_operands(step->instruction.op); slot++)
                row[slot] = operand_row(step, slot, registers, tiles, tile,
                                        own + (size_t)slot * tile, first, count);
            apply(&step->instruction, loop->tables, count, row[TO], row[FIRST], row[SECOND],
                  row[THIRD]);
            if (!(step->instruction.at[TO] & TEMPORARY) &&
                row[TO] != register_at(step, TO, registers, first))
                for (size_t k = 0; k < count; k++)
                    *register_at(step, TO, registers, first + k) = own[k];
        }
    }
}

const VectorInterpreter ISA_NAME(vector_interpreter) = {run_loop, run_lanes};
