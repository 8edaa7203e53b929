// Several copies of a program, each on its own registers, merged into one.
//
// In a short program most instructions wait for the result of the one before. The processor can
// fill those waits with independent work, but only if it is close by in the code. So the copies
// take turns, a few instructions at a time.
#ifndef CODE_INTERLEAVE_H
#define CODE_INTERLEAVE_H

#include "code/program.h"

typedef struct {
    RegisterFile file; // for all the copies
    size_t copies;
    uint32_t first_temporary; // the registers from here on are the temporaries of unrolled loops
    uint32_t spacing;         // from one copy's registers to the next's
    bool *is_kept;            // by register: it is read after the program that writes it
    bool *is_shared;          // by register: every copy uses the first one's
} Interleaving;

// Nothing may be added to `file` after this. The copies share its constants, and the registers in
// `shared`. Only those in `kept` are sure to have their values once a program has ended.
Interleaving interleaving_create(const RegisterFile *file, size_t copies, RegisterList shared,
                                 RegisterList kept);
// The result has no loops or callees. At its end it sets the register `largest` to the maximum of
// register `each` over the copies, ignoring NaN, and at least 0. One test then covers all copies.
Program interleave(const Interleaving *weave, const Program *program, uint32_t each,
                   uint32_t largest);

#endif
