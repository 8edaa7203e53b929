// One program carried out for many runs at once. Each run has a lane: every register becomes a row,
// with a number for each lane.
#ifndef CODE_WIDE_H
#define CODE_WIDE_H

#include "code/program.h"

typedef struct {
    const Program *program;
    MachineCode *machine_code; // or NULL
    const VectorInterpreter *interpreter;
} WideProgram;

// Makes `count` programs ready, and returns their number of lanes: a vector's worth in machine
// code, and LANES where they are interpreted.
size_t wide_programs_create(const RegisterFile *file, Isa isa, bool interpreted,
                            const Program *const *programs, size_t count, WideProgram *wide);

static inline void wide_run(const WideProgram *wide, const Registers *registers) {
    if (wide->machine_code)
        wide->machine_code(registers->values, registers->tiles);
    else
        wide->interpreter->run_lanes(wide->program, registers);
}

#endif
