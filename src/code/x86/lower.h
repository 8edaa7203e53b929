// From a program's instructions to operations that are one processor instruction, or one call.
#ifndef CODE_X86_LOWER_H
#define CODE_X86_LOWER_H

#include "code/program.h"
#include "code/x86/encode.h"

// Where a value lives when it is in no processor register: an index, and one of these below it.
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
    Home to, a, b;             // with one operand, it is both
    uintptr_t function;        // to call in place of an opcode; or 0
    const Table *table;        // to pass to it first; or NULL

    // Set by the allocator: the operation that next reads each of the three values, or 0; and the
    // registers that the operands were last seen in.
    uint32_t next_to, next_a, next_b;
    uint8_t a_seen_in, b_seen_in;
} Operation;

typedef LIST(Operation) Block;

// Adds the operations of one instruction, whose slots have these homes. `constants` is the kind of
// home that the file's first registers have here.
void lower(Arena *arena, Block *block, const Instruction *instruction, const Table *const *tables,
           const Home home[OPERAND_SLOTS], HomeKind constants, bool is_kept);
// Whether the operation becomes a call of a C function.
bool op_needs_call(Op op);

#endif
