// Translates programs to x86-64 machine code in memory. Its results equal the interpreter's to the
// last bit, except for the sign and payload of a NaN.
#ifndef CODE_MACHINE_CODE_H
#define CODE_MACHINE_CODE_H

#include "code/program.h"

// Sets an entry for each program, and returns true; unless this is another processor, or the system
// refuses executable pages. With `in_lanes`, each register of the file is a row of as many
// numbers as a vector of `isa` holds. The code lasts as long as the arena.
bool machine_code_create(Arena *arena, const RegisterFile *file, Isa isa, bool in_lanes,
                         const Program *const *programs, size_t count, MachineCode **entries);

// Gives each program its machine code for this processor, where that can be had.
void machine_code_attach(const RegisterFile *file, Programs programs);

#endif
