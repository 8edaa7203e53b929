// From a program's instructions to operations that are one processor instruction, or one call.
#ifndef CODE_X86_LOWER_H
#define CODE_X86_LOWER_H

#include "code/program.h"
#include "code/x86/encode.h"

// A value's home is its place in memory, where it is when in no processor register. See home_of.
typedef uint32_t Home;
typedef enum {
    HOME_FILE,      // a register of the file
    HOME_ADVANCING, // the same, moved on by a loop's index
    HOME_BROADCAST, // the same, one number for all the elements in a loop
    HOME_STACK,
    HOME_KINDS,
} HomeKind;

static inline Home home_of(HomeKind kind, uint32_t index) {
    return index * HOME_KINDS + kind;
}

// Lowering uses the first places on the stack. A loop's temporaries follow.
enum { LOWERING_SLOTS = 3 };

typedef struct {
    uint8_t opcode, predicate; // X86_MOVE copies
    bool is_kept;              // the result must reach its home, unless it is overwritten first
    Home to, a, b;             // a and b are the same if there is only one operand
    uintptr_t function;        // to call in place of an opcode; or 0
    const Table *table;        // that function's first argument; or NULL

    // Set by the allocator: the operation that next reads each of the three values, or 0; and the
    // registers that the operands were last seen in.
    uint32_t next_to, next_a, next_b;
    uint8_t a_seen_in, b_seen_in;
} Operation;

typedef LIST(Operation) Block;

// Adds the operations of one instruction, whose slots have these homes. `constants` says how to
// read REGISTER_ONE and the like: HOME_BROADCAST in a vector loop, and otherwise HOME_FILE.
void lower(Arena *arena, Block *block, const Instruction *instruction, const Table *const *tables,
           const Home home[OPERAND_SLOTS], HomeKind constants, bool is_kept);
// Whether the operation becomes a call of a C function.
bool op_needs_call(Op op);

#endif
