// A flat register program. All the programs of a model share one file of registers.
#ifndef CODE_PROGRAM_H
#define CODE_PROGRAM_H

#include "base/isa.h"
#include "code/operations.h"

enum { TO, FIRST, SECOND, THIRD, OPERAND_SLOTS };

typedef struct {
    uint16_t op, function;
    uint32_t at[OPERAND_SLOTS]; // registers; for OP_LOOP, at[TO] is the loop's number
} Instruction;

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
} Loop;

enum { TILE = 128 };

// Enough to spread the cost of interpreting an instruction, few enough to stay in the first cache.
enum { LANES = 64 };

typedef struct VectorInterpreter VectorInterpreter;

typedef struct {
    const Instruction *code; // ends in OP_END
    const Loop *loops;
    uint32_t results;                // the register of the first; the rest follow
    const VectorInterpreter *vector; // for the loops
} Program;

// `tiles` has OPERAND_SLOTS * TILE doubles for each step of the longest loop.
void program_run(const Program *program, double *registers, double *tiles);

struct VectorInterpreter {
    void (*run_loop)(const Loop *loop, double *registers, double *tiles);
    // For a program without loops, where each register is a row of LANES.
    void (*run_lanes)(const Program *program, double *registers, size_t count);
};

ISA_DECLARE(VectorInterpreter, vector_interpreter);

#endif
