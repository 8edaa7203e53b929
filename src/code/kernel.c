#include "code/kernel.h"

void kernel_each(Kernel *k, size_t elements) {
    if (k->statement.count > 0)
        assembler_add_loop(&k->assembler,
                           (Loop){k->statement.items, k->statement.count, k->elements,
                                  k->is_whole && k->elements >= k->shortest_loop, NULL});
    k->statement.count = 0;
    k->elements = elements;
    k->is_whole = true;
}

Ref kernel_apply(Kernel *k, Op op, Ref a, Ref b, Ref c) {
    const uint32_t result = TEMPORARY | (uint32_t)k->statement.count;
    PUSH(k->assembler.file->arena, k->statement,
         (LoopStep){{.op = (uint8_t)op, .at = {result, a.at, b.at, c.at}},
                    {0, a.stride, b.stride, c.stride}});
    return scalar_at(result);
}

Ref kernel_set(Kernel *k, Ref to, Ref value) {
    if (k->statement.count == 0 || value.at != (TEMPORARY | (uint32_t)(k->statement.count - 1)))
        kernel_unary(k, OP_COPY, value);
    LoopStep *last = &k->statement.items[k->statement.count - 1];
    last->instruction.at[TO] = to.at;
    last->instruction.lifetime = LASTS_BEYOND;
    last->stride[TO] = to.stride;
    return to;
}

// The upper half is added to the lower, again and again.
void kernel_sum(Kernel *k, Ref vector, size_t elements) {
    for (; elements > 1; elements -= elements / 2) {
        kernel_each(k, elements / 2);
        k->is_whole = false;
        kernel_set(
            k, vector,
            kernel_add(k, vector, vector_at(vector.at + (uint32_t)(elements - elements / 2))));
    }
    kernel_once(k);
}

void kernel_run(Kernel *k, uint32_t callee) {
    kernel_once(k);
    assembler_add_run(&k->assembler, callee);
}

Program kernel_finish(Kernel *k, const Program *const *callees) {
    kernel_once(k);
    Program program = assembler_finish(&k->assembler, 0);
    program.callees = callees;
    return program;
}
