// Register allocation for a block of operations, and its machine code.
//
// When the processor's registers run out, one value must go back to memory. A block has no
// branches, so every later use is known, and we evict the value that is needed last (Belady's
// rule).
#ifndef CODE_X86_ALLOCATE_H
#define CODE_X86_ALLOCATE_H

#include "code/x86/lower.h"

enum { MOST_VECTOR_REGISTERS = 32 };

typedef struct {
    Home home;
    uint32_t next_use; // 0 if the register is free
    bool is_dirty;     // it has yet to be stored in its home
} Occupant;

typedef struct {
    Encoder *encoder;
    int lanes; // how many numbers each register of the file has
    LIST(struct HomeUse) uses;
    Operation *operations; // of the block, numbered from 1
    Occupant occupant[MOST_VECTOR_REGISTERS];
    uint32_t occupied; // a bit for each register with a next use
} Allocator;

// Emits the block and empties it. All that must be kept is then in its home.
void allocate_block(Allocator *allocator, Block *block);

// Each place on the stack has room for the widest register.
enum { STACK_SLOT_BYTES = 64 };

#endif
