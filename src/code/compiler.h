// From graph to programs. What depends only on parameters goes into a prologue, which runs once.
#ifndef CODE_COMPILER_H
#define CODE_COMPILER_H

#include "code/assembler.h"
#include "code/graph.h"

// Where the inputs are, and what the register file needs.
typedef struct {
    uint32_t time, parameters, modes, states;
    const double *initial;
    size_t count;
    size_t tile_doubles; // the size of program_run's `tiles`
} Registers;

typedef struct Compiler Compiler;

// `switches` are the HOLD nodes that get a mode, ascending; the others always follow their g.
Compiler *compiler_create(Arena *arena, const Graph *graph, size_t parameters, size_t states,
                          const NodeId *switches, size_t switch_count);
// A program for `count` results. `rows`, if not NULL, groups them into statements as a pattern's
// row_start does.
Program compiler_program(Compiler *compiler, const NodeId *results, size_t count,
                         const uint32_t *rows);
// Returns the prologue, and frees the compiler.
Program compiler_finish(Compiler *compiler, Registers *registers);

#endif
