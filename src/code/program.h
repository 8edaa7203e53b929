// A program: instructions without branches, each of which reads and writes numbered registers. A
// register is a place in an array of doubles, the file, which all of a model's programs use.
#ifndef CODE_PROGRAM_H
#define CODE_PROGRAM_H

#include "base/isa.h"
#include "code/operations.h"
#include "code/registers.h"

// How long a result is needed. Machine code need not store one that dies in a processor register.
typedef enum { LASTS_FOR_STATEMENT, LASTS_FOR_PROGRAM, LASTS_BEYOND } Lifetime;

typedef struct {
    uint8_t op, function, lifetime, table;
    uint32_t at[OPERAND_SLOTS]; // registers; for OP_LOOP and OP_RUN, at[TO] is what to run
} Instruction;

typedef LIST(Instruction) Code;

// An operand with this bit set is no register, but the result of an earlier instruction of the same
// statement or loop body. The other bits give that instruction's position.
#define TEMPORARY 0x80000000U

typedef struct {
    Instruction instruction;       // as it is for the first element
    int32_t stride[OPERAND_SLOTS]; // how far each register moves on from one element to the next
} LoopStep;

// The same statement for many elements of an array. The interpreter applies each instruction to a
// block of elements, a tile, before the next. So it decodes seldom, and can use vector arithmetic.
typedef struct {
    const LoopStep *body;
    size_t length, count;
    bool is_padded;             // its vectors are padded, so `count` may be rounded up
    const Table *const *tables; // set by the assembler
} Loop;

// How many elements of a loop, and how many runs side by side, the interpreter takes at a time:
// enough to spread the cost of decoding an instruction, and few enough to stay in the L1 cache.
enum { LONGEST_TILE = 128, LANES = 64 };

// Each operand of each instruction in the loop has a tile of this many numbers.
static inline size_t loop_tile(const Loop *loop) {
    return size_min(LONGEST_TILE, loop->count + -loop->count % VECTOR_GROUP);
}

typedef struct VectorInterpreter VectorInterpreter;

typedef void MachineCode(double *registers, double *tiles);

typedef struct Program {
    const Instruction *code; // ends in OP_END
    const Loop *loops;
    const struct Program *const *callees; // for OP_RUN
    const Table *const *tables;
    size_t length;                   // in instructions, with loops unrolled and without callees
    size_t calls;                    // how many of those call a function or read a table
    uint32_t results;                // the register of the first result; the rest follow
    const VectorInterpreter *vector; // for the loops
    MachineCode *machine_code;       // or NULL
} Program;

typedef LIST(Program *) Programs;

// Interprets from `next` up to the first OP_RUN or OP_END, and returns that instruction.
const Instruction *program_interpret_part(const Program *program, const Instruction *next,
                                          const Registers *registers);
void program_interpret(const Program *program, const Registers *registers);

static inline void program_run(const Program *program, const Registers *registers) {
    if (program->machine_code && !registers->interpreted)
        program->machine_code(registers->values, registers->tiles);
    else
        program_interpret(program, registers);
}

// A loop's instruction for element number `repeat`. TEMPORARY operands stay as they are.
static inline Instruction loop_step_at(const LoopStep *step, size_t repeat) {
    Instruction instruction = step->instruction;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        instruction.at[slot] += (uint32_t)repeat * (uint32_t)step->stride[slot];
    return instruction;
}

// Visits the instructions in order, with loops unrolled and callees followed. TEMPORARY operands
// stay as they are.
void program_visit(const Program *program, void (*visit)(void *context, Instruction instruction),
                   void *context);

struct VectorInterpreter {
    void (*run_loop)(const Loop *loop, double *registers, double *tiles);
    // Runs a program for LANES runs at once. Each register is then a row of LANES numbers.
    void (*run_lanes)(const Program *program, const Registers *registers);
};

ISA_DECLARE(VectorInterpreter, vector_interpreter);

#endif
