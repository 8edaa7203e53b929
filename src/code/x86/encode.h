// The few x86-64 instructions that programs need, as bytes.
//
// An arithmetic instruction has one opcode for every width; only its prefix differs.
#ifndef CODE_X86_ENCODE_H
#define CODE_X86_ENCODE_H

#include "base/isa.h"
#include "base/list.h"

typedef enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI } GeneralRegister;

typedef enum {
    X86_LOAD = 0x10,
    X86_STORE = 0x11,
    X86_MOVE = 0x28,
    X86_SQRT = 0x51,
    X86_AND = 0x54,
    X86_AND_NOT = 0x55, // ~a & b
    X86_OR = 0x56,
    X86_XOR = 0x57,
    X86_ADD = 0x58,
    X86_MULTIPLY = 0x59,
    X86_SUBTRACT = 0x5C,
    X86_SMALLER = 0x5D,
    X86_DIVIDE = 0x5E,
    X86_LARGER = 0x5F,
    X86_COMPARE = 0xC2, // gives all ones where its predicate holds
} Opcode;

typedef enum { IS_EQUAL, IS_LESS, IS_AT_MOST, IS_UNORDERED } Predicate;

// A vector register, or the memory at base + offset.
typedef struct {
    enum { IN_REGISTER, IN_MEMORY, IN_MEMORY_PLUS_RAX } kind;
    int number; // of the vector register, or of the base
    int32_t offset;
} Operand;

typedef struct {
    Arena *arena;
    LIST(uint8_t) bytes;
    Isa isa;
    int width;          // of the arithmetic, in doubles: 1, or as many as a register holds
    bool upper_is_used; // an AVX register's upper half is in use; see encode_clear_upper
} Encoder;

static inline Operand in_register(int number) {
    return (Operand){IN_REGISTER, number, 0};
}

static inline bool opcode_is_bitwise(Opcode opcode) {
    return opcode >= X86_AND && opcode <= X86_XOR;
}

static inline int encoder_registers(const Encoder *e) {
    return e->width == 8 ? 32 : 16;
}

// to = a op b. Without AVX, `to` must not be b's register unless it is a's too.
void encode_arithmetic(Encoder *e, Opcode opcode, Predicate predicate, int to, int a, Operand b);
void encode_load(Encoder *e, int to, Operand from);
void encode_store(Encoder *e, Operand to, int from);
// Loads one double into every element of a register. It needs AVX.
void encode_broadcast(Encoder *e, int to, Operand from);

// A generated function keeps its two arguments in rbx and rbp, and its temporaries above rsp. The
// size of its frame is known only at the end, so encode_entry returns the place of that number in
// the code, and encode_exit fills it in.
size_t encode_entry(Encoder *e);
void encode_exit(Encoder *e, size_t entry, size_t frame_bytes);
// Calls a function in these bytes, with the same two arguments.
void encode_call_within(Encoder *e, size_t function);
// Calls a C function, whose arguments are in place.
void encode_call(Encoder *e, uintptr_t function);
// Calls function(pointer, rbx, rbp).
void encode_call_with(Encoder *e, uintptr_t function, const void *pointer);
// SSE code, as in the C library, is slow while the upper halves of the AVX registers are in use.
// This clears them if they are.
void encode_clear_upper(Encoder *e);

// A loop in which rax goes from 0 by `stride` while it is below `end`.
size_t encode_loop_head(Encoder *e);
void encode_loop_foot(Encoder *e, size_t head, int32_t stride, int32_t end);

#endif
