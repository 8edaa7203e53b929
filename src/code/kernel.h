// Lets the solver write its own arithmetic, such as a method's stages, as a program:
//
//     kernel_each(k, n);
//     kernel_set(k, y, kernel_multiply_add(k, a, x, y));      // y = a x + y, for n elements
#ifndef CODE_KERNEL_H
#define CODE_KERNEL_H

#include "code/assembler.h"

// An operand: one register (stride 0), a vector of them (stride 1), or an intermediate result of
// the current statement.
typedef struct {
    uint32_t at;
    int32_t stride;
} Ref;

// Loading a vector whose elements were just stored one by one stalls the processor until they reach
// the cache. With fewer elements than this, the stall costs more than a vector loop saves.
enum { DEFAULT_SHORTEST_LOOP = 6 };

typedef struct {
    Assembler assembler;
    LIST(LoopStep) statement;
    size_t elements;
    size_t shortest_loop; // a statement over this many elements or more becomes a padded loop
    bool is_whole;        // the statement covers its vectors to their ends
} Kernel;

static inline Ref scalar_at(uint32_t at) {
    return (Ref){at, 0};
}
static inline Ref vector_at(uint32_t at) {
    return (Ref){at, 1};
}
static inline Ref element_of(Ref vector, size_t i) {
    return scalar_at(vector.at + (uint32_t)i);
}

static inline Kernel kernel_create(RegisterFile *file) {
    return (Kernel){.assembler = {.file = file}, .shortest_loop = DEFAULT_SHORTEST_LOOP};
}
static inline Ref kernel_scalar(Kernel *k) {
    return scalar_at(register_file_add(k->assembler.file, 1));
}
static inline Ref kernel_vector(Kernel *k, size_t elements) {
    return vector_at(register_file_add_vector(k->assembler.file, elements));
}
static inline Ref kernel_constant(Kernel *k, double value) {
    return scalar_at(value == 1 ? REGISTER_ONE : register_file_constant(k->assembler.file, value));
}

// Begins a statement on vectors of so many elements. It is carried out for each element.
void kernel_each(Kernel *k, size_t elements);
static inline void kernel_once(Kernel *k) {
    kernel_each(k, 1);
}

Ref kernel_apply(Kernel *k, Op op, Ref a, Ref b, Ref c);
// Returns `to`, which stands for the value from here on.
Ref kernel_set(Kernel *k, Ref to, Ref value);

// These three end the statement.

// Leaves the sum of a vector in its first element, and the rest undefined.
void kernel_sum(Kernel *k, Ref vector, size_t elements);
void kernel_run(Kernel *k, uint32_t callee);
// The kernel can then write another program.
Program kernel_finish(Kernel *k, const Program *const *callees);

static inline Ref kernel_unary(Kernel *k, Op op, Ref a) {
    return kernel_apply(k, op, a, (Ref){0}, (Ref){0});
}
static inline Ref kernel_binary(Kernel *k, Op op, Ref a, Ref b) {
    return kernel_apply(k, op, a, b, (Ref){0});
}
static inline Ref kernel_add(Kernel *k, Ref a, Ref b) {
    return kernel_binary(k, OP_ADD, a, b);
}
static inline Ref kernel_subtract(Kernel *k, Ref a, Ref b) {
    return kernel_binary(k, OP_SUBTRACT, a, b);
}
static inline Ref kernel_multiply(Kernel *k, Ref a, Ref b) {
    return kernel_binary(k, OP_MULTIPLY, a, b);
}
static inline Ref kernel_multiply_add(Kernel *k, Ref a, Ref b, Ref c) {
    return kernel_apply(k, OP_MUL_ADD, a, b, c);
}

#endif
