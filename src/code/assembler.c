#include "code/assembler.h"

// A system small enough for lanes has fewer statements than the first, and so no loops.
enum { LEAST_REPEATS = 16, LONGEST_BODY = 256 };

uint32_t assembler_registers(Assembler *assembler, size_t count, double value) {
    const size_t first = assembler->registers.count;
    for (size_t i = 0; i < count; i++) {
        PUSH(assembler->arena, assembler->registers, value);
        PUSH(assembler->arena, assembler->written_at, 0);
    }
    return (uint32_t)first;
}

static uint32_t temporary_register(Assembler *assembler, size_t number) {
    while (assembler->temporaries.count <= number) {
        uint32_t fresh = assembler_registers(assembler, 1, 0);
        PUSH(assembler->arena, assembler->temporaries, fresh);
    }
    return assembler->temporaries.items[number];
}

static uint32_t advanced(const LoopStep *step, int slot, size_t repeat) {
    return step->instruction.at[slot] + (uint32_t)repeat * (uint32_t)step->stride[slot];
}

static void write_run(Assembler *assembler) {
    const size_t length = assembler->body.count;
    if (assembler->repeats >= LEAST_REPEATS) {
        const LoopStep *body =
            arena_copy(assembler->arena, assembler->body.items, length, sizeof *body);
        PUSH(assembler->arena, assembler->code,
             (Instruction){.op = OP_LOOP, .at = {(uint32_t)assembler->loops.count}});
        PUSH(assembler->arena, assembler->loops, (Loop){body, length, assembler->repeats});
        assembler->longest_loop = size_max(assembler->longest_loop, length);
        assembler->repeats = 0;
    }
    for (size_t repeat = 0; repeat < assembler->repeats; repeat++) {
        for (size_t i = 0; i < length; i++) {
            Instruction instruction = assembler->body.items[i].instruction;
            for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
                uint32_t at = instruction.at[slot];
                instruction.at[slot] = at & TEMPORARY
                                           ? temporary_register(assembler, at & ~TEMPORARY)
                                           : advanced(&assembler->body.items[i], slot, repeat);
            }
            PUSH(assembler->arena, assembler->code, instruction);
        }
    }
    assembler->repeats = assembler->body.count = 0;
}

// A loop runs each instruction for a whole tile before the next, so a value from the time before
// is ready only if an earlier instruction of the body makes it. A recurrence stays unrolled.
static bool is_ready(const Assembler *assembler, uint32_t at, size_t position) {
    const uint32_t written = assembler->written_at.items[at];
    return written <= assembler->run_start ||
           (written - assembler->run_start - 1) % assembler->body.count < position;
}

static bool continues_run(const Assembler *assembler, const Instruction *statement, size_t length) {
    if (length != assembler->body.count || length > LONGEST_BODY)
        return false;
    for (size_t i = 0; i < length; i++) {
        const LoopStep *step = &assembler->body.items[i];
        if (statement[i].op != step->instruction.op ||
            statement[i].function != step->instruction.function)
            return false;
        for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
            const uint32_t at = statement[i].at[slot], first = step->instruction.at[slot];
            if ((at | first) & TEMPORARY ? at != first
                                         : !is_ready(assembler, at, i) ||
                                               (assembler->repeats > 1 &&
                                                at != advanced(step, slot, assembler->repeats)))
                return false;
        }
    }
    return true;
}

void assembler_add(Assembler *assembler, const Instruction *statement, size_t length) {
    if (length == 0)
        return;
    if (!continues_run(assembler, statement, length)) {
        write_run(assembler);
        assembler->run_start = assembler->instructions;
    }
    for (size_t i = 0; i < length; i++) {
        if (assembler->repeats == 0)
            PUSH(assembler->arena, assembler->body, (LoopStep){.instruction = statement[i]});
        LoopStep *step = &assembler->body.items[i];
        for (int slot = 0; assembler->repeats == 1 && slot < OPERAND_SLOTS; slot++)
            step->stride[slot] = (int32_t)(statement[i].at[slot] - step->instruction.at[slot]);
        assembler->instructions++;
        if (!(statement[i].at[TO] & TEMPORARY))
            assembler->written_at.items[statement[i].at[TO]] = assembler->instructions;
    }
    assembler->repeats++;
}

Program assembler_finish(Assembler *assembler, uint32_t results) {
    write_run(assembler);
    PUSH(assembler->arena, assembler->code, (Instruction){.op = OP_END});
    const Isa isa = assembler->loops.count > 0 ? isa_best() : ISA_BASELINE;
    Program program = {assembler->code.items, assembler->loops.items, results,
                       ISA_SELECT(isa, vector_interpreter)};
    assembler->code = (Code){0};
    memset(&assembler->loops, 0, sizeof assembler->loops);
    return program;
}
