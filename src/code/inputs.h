// Which registers a program depends on.
#ifndef CODE_INPUTS_H
#define CODE_INPUTS_H

#include "code/program.h"

// Those that the programs, run in turn, read before they write them, in ascending order; but for
// constants and those in `except`.
RegisterList programs_inputs(const RegisterFile *file, const Program *const *programs, size_t count,
                             RegisterList except);

#endif
