// A flat register program. All the programs of a model share one file of registers.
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

// In a loop, this bit marks the result of the body's instruction of that number.
#define TEMPORARY 0x80000000U

typedef struct {
    Instruction instruction;       // of the first time round
    int32_t stride[OPERAND_SLOTS]; // by how much its registers advance
} LoopStep;

// The same statement for many elements of an array. It runs an instruction at a time over a tile
// of elements, so interpreting costs next to nothing and the arithmetic is vectorised.
typedef struct {
    const LoopStep *body;
    size_t length, count;
    bool is_padded;             // it may run on into the padding of its vectors
    const Table *const *tables; // which the assembler sets
} Loop;

// The interpreter takes this many elements of a loop at a time, or this many runs: enough to spread
// the cost of interpreting an instruction, few enough to stay in the first cache.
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
    size_t length;                   // in instructions, as if no loop were rolled; without callees
    size_t calls;                    // of functions, among those
    uint32_t results;                // the register of the first; the rest follow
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

// A loop's instruction, the given time round. Temporaries keep their marks.
static inline Instruction loop_step_at(const LoopStep *step, size_t repeat) {
    Instruction instruction = step->instruction;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        instruction.at[slot] += (uint32_t)repeat * (uint32_t)step->stride[slot];
    return instruction;
}

// Visits the instructions in the order of their effect, with loops unrolled and callees followed.
// Temporaries keep their marks.
void program_visit(const Program *program, void (*visit)(void *context, Instruction instruction),
                   void *context);

struct VectorInterpreter {
    void (*run_loop)(const Loop *loop, double *registers, double *tiles);
    // Where each register is a row of LANES.
    void (*run_lanes)(const Program *program, const Registers *registers);
};

ISA_DECLARE(VectorInterpreter, vector_interpreter);

#endif
