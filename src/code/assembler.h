// Collects statements into a program, and finds the loops among them.
//
// The graph is all scalar, so u[i]' = u[i-1] - u[i] arrives as one statement for each i. A sequence
// of statements that differ only in registers that advance evenly is rolled back up into a loop.
#ifndef CODE_ASSEMBLER_H
#define CODE_ASSEMBLER_H

#include "base/list.h"
#include "code/program.h"

typedef struct {
    RegisterFile *file;
    Code code;
    LIST(Loop) loops;
    LIST(uint32_t) temporaries; // the registers for TEMPORARY operands outside loops
    LIST(LoopStep) body;        // the first statement of the sequence that is being collected
    size_t repeats;             // the number of statements in that sequence
    size_t calls;               // of functions, in this program

    uint32_t instructions;     // so far, counted as if nothing were rolled
    uint32_t program_start;    // that count where this program began
    uint32_t sequence_start;   // and where the sequence began
    LIST(uint32_t) written_at; // and, by register, where it was written; or 0
} Assembler;

// The instructions that compute one result, or one row of the Jacobian.
void assembler_add(Assembler *assembler, const Instruction *statement, size_t length);
// A statement that is known to repeat.
void assembler_add_loop(Assembler *assembler, Loop loop);
// An OP_RUN of the program's callee of this number.
void assembler_add_run(Assembler *assembler, uint32_t callee);
// Ends the program, and begins the next.
Program assembler_finish(Assembler *assembler, uint32_t results);

#endif
