// Collects statements into a program. The graph is all scalar; here, statements that differ only
// by registers that advance evenly are rolled back up into loops.
#ifndef CODE_ASSEMBLER_H
#define CODE_ASSEMBLER_H

#include "base/list.h"
#include "code/program.h"

typedef struct {
    RegisterFile *file;
    Code code;
    LIST(Loop) loops;
    LIST(uint32_t) temporaries; // the registers that statements outside loops use for them
    LIST(LoopStep) body;        // of the run of like statements not yet written
    size_t repeats;             // of that run
    size_t calls;               // of functions, in this program

    uint32_t instructions;     // so far, counted as if nothing were rolled
    uint32_t program_start;    // that count where this program began
    uint32_t run_start;        // and where the run began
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
