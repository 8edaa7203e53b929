// Which registers a program depends on.
#ifndef CODE_INPUTS_H
#define CODE_INPUTS_H

#include "code/program.h"

// The registers that the programs, run in turn, read before writing them, in ascending order.
// Constants and the registers in `except` are left out.
RegisterList programs_inputs(const RegisterFile *file, const Program *const *programs, size_t count,
                             RegisterList except);

#endif
