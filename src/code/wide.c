#include "code/wide.h"

#include "code/machine_code.h"

size_t wide_programs_create(const RegisterFile *file, Isa isa, bool interpreted,
                            const Program *const *programs, size_t count, WideProgram *wide) {
    MachineCode **entries = NEW(file->arena, MachineCode *, count);
    const bool is_native =
        !interpreted && machine_code_create(file->arena, file, isa, true, programs, count, entries);
    for (size_t i = 0; i < count; i++)
        wide[i] = (WideProgram){programs[i], entries[i], ISA_SELECT(isa, vector_interpreter)};
    return is_native ? (size_t)isa_width(isa) : LANES;
}
