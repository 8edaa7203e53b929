// Compiles nodes of a graph to programs. What depends only on parameters goes into a separate
// program, the prologue, which runs once for each set of parameters.
#ifndef CODE_COMPILER_H
#define CODE_COMPILER_H

#include "code/assembler.h"
#include "code/graph.h"

// The first register of each kind of input.
typedef struct {
    uint32_t time, parameters, modes, states;
} ProgramInputs;

// The nodes that one program is to compute.
typedef struct {
    const NodeId *nodes;
    size_t count;
    const uint32_t *rows; // groups them into statements, as a pattern's row_start does; or NULL
    bool may_be_changed;  // the caller may overwrite them, so even constants are set each time
} Results;

typedef struct Compiler Compiler;

Compiler *compiler_create(RegisterFile *file, const Graph *graph, size_t parameters, size_t states,
                          size_t switch_count);
// Compiles `count` programs. The later ones reuse the costly values of the first, and so can be run
// only after it, on the same inputs.
void compiler_programs(Compiler *compiler, const Results *results, size_t count,
                       Program *const *programs);
// Returns the prologue, and frees the compiler.
Program compiler_finish(Compiler *compiler, ProgramInputs *inputs);

static inline void compiler_program(Compiler *compiler, Results results, Program *program) {
    compiler_programs(compiler, &results, 1, &program);
}

#endif
