// Several copies of a program, woven into one. A short program mostly waits for its own results,
// and the processor fills those waits only with instructions that lie near.
#ifndef CODE_INTERLEAVE_H
#define CODE_INTERLEAVE_H

#include "code/program.h"

typedef struct {
    RegisterFile file; // for all the copies
    size_t copies;
    uint32_t first_temporary; // the registers from here on serve the loops, once unrolled
    uint32_t spacing;         // from one copy's registers to the next's
    bool *is_kept;            // by register: it is read after the program that writes it
    bool *is_shared;          // by register: every copy uses the first one's
} Interleaving;

// For a file that is complete. The copies share its constants, and the registers in `shared`.
// Only those in `kept` are sure to outlast a program.
Interleaving interleaving_create(const RegisterFile *file, size_t copies, RegisterList shared,
                                 RegisterList kept);
// The result has no loops or callees. It ends by setting the register `largest` to the largest of
// the copies' `each` and 0, leaving out NaN.
Program interleave(const Interleaving *weave, const Program *program, uint32_t each,
                   uint32_t largest);

#endif
