#include "code/assembler.h"

enum {
    LEAST_REPEATS = 16, // a shorter loop is faster unrolled
    LONGEST_BODY = 256, // each instruction needs tiles, and a place on the stack
};

static uint32_t temporary_register(Assembler *assembler, size_t number) {
    while (assembler->temporaries.count <= number) {
        uint32_t fresh = register_file_add(assembler->file, 1);
        PUSH(assembler->file->arena, assembler->temporaries, fresh);
    }
    return assembler->temporaries.items[number];
}

static void write_loop(Assembler *assembler, Loop loop) {
    RegisterFile *file = assembler->file;
    if (loop.count >= LEAST_REPEATS || loop.is_padded) {
        loop.tables = file->tables;
        loop.body = arena_copy(file->arena, loop.body, loop.length, sizeof *loop.body);
        PUSH(file->arena, assembler->code,
             (Instruction){.op = OP_LOOP, .at = {(uint32_t)assembler->loops.count}});
        PUSH(file->arena, assembler->loops, loop);
        file->longest_loop = size_max(file->longest_loop, loop.length);
        file->tile_room = size_max(file->tile_room, loop.length * OPERAND_SLOTS * loop_tile(&loop));
        return;
    }
    for (size_t repeat = 0; repeat < loop.count; repeat++) {
        for (size_t i = 0; i < loop.length; i++) {
            Instruction instruction = loop_step_at(&loop.body[i], repeat);
            for (int slot = 0; slot < OPERAND_SLOTS; slot++)
                if (instruction.at[slot] & TEMPORARY)
                    instruction.at[slot] =
                        temporary_register(assembler, instruction.at[slot] & ~TEMPORARY);
            PUSH(file->arena, assembler->code, instruction);
        }
    }
}

static void write_sequence(Assembler *assembler) {
    write_loop(assembler, (Loop){assembler->body.items, assembler->body.count, assembler->repeats,
                                 false, NULL});
    assembler->repeats = assembler->body.count = 0;
}

static void note_written(Assembler *assembler, uint32_t at) {
    while (assembler->written_at.count <= at)
        PUSH(assembler->file->arena, assembler->written_at, 0);
    assembler->written_at.items[at] = assembler->instructions;
}

// Whether the instruction at `position` in the body could read register `at` if the sequence became
// a loop. A loop applies each instruction to many elements before the next instruction. So a value
// from an earlier element is ready only if an earlier instruction of the body writes it. A
// recurrence such as s[i] = s[i-1] + x[i] fails this test, and stays unrolled.
static bool is_ready(const Assembler *assembler, uint32_t at, size_t position) {
    const uint32_t written = at < assembler->written_at.count ? assembler->written_at.items[at] : 0;
    return written <= assembler->sequence_start ||
           (written - assembler->sequence_start - 1) % assembler->body.count < position;
}

static bool continues_sequence(const Assembler *assembler, const Instruction *statement,
                               size_t length) {
    if (length != assembler->body.count || length > LONGEST_BODY)
        return false;
    for (size_t i = 0; i < length; i++) {
        const LoopStep *step = &assembler->body.items[i];
        if (statement[i].op != step->instruction.op ||
            statement[i].function != step->instruction.function ||
            statement[i].table != step->instruction.table ||
            statement[i].lifetime != step->instruction.lifetime)
            return false;
        const Instruction due = loop_step_at(step, assembler->repeats);
        for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
            const uint32_t at = statement[i].at[slot], first = step->instruction.at[slot];
            if ((at | first) & TEMPORARY
                    ? at != first
                    : !is_ready(assembler, at, i) || (assembler->repeats > 1 && at != due.at[slot]))
                return false;
        }
    }
    return true;
}

void assembler_add(Assembler *assembler, const Instruction *statement, size_t length) {
    if (length == 0)
        return;
    if (!continues_sequence(assembler, statement, length)) {
        write_sequence(assembler);
        assembler->sequence_start = assembler->instructions;
    }
    for (size_t i = 0; i < length; i++) {
        if (assembler->repeats == 0)
            PUSH(assembler->file->arena, assembler->body, (LoopStep){.instruction = statement[i]});
        LoopStep *step = &assembler->body.items[i];
        for (int slot = 0; assembler->repeats == 1 && slot < OPERAND_SLOTS; slot++)
            step->stride[slot] = (int32_t)(statement[i].at[slot] - step->instruction.at[slot]);
        assembler->instructions++;
        assembler->calls += statement[i].op == OP_CALL1 || statement[i].op == OP_CALL2 ||
                            op_reads_table(statement[i].op);
        if (!(statement[i].at[TO] & TEMPORARY))
            note_written(assembler, statement[i].at[TO]);
    }
    assembler->repeats++;
}

void assembler_add_loop(Assembler *assembler, Loop loop) {
    write_sequence(assembler);
    write_loop(assembler, loop);
    assembler->instructions += (uint32_t)(loop.length * loop.count);
}

void assembler_add_run(Assembler *assembler, uint32_t callee) {
    write_sequence(assembler);
    PUSH(assembler->file->arena, assembler->code, (Instruction){.op = OP_RUN, .at = {callee}});
}

Program assembler_finish(Assembler *assembler, uint32_t results) {
    write_sequence(assembler);
    PUSH(assembler->file->arena, assembler->code, (Instruction){.op = OP_END});
    const Program program = {
        .code = assembler->code.items,
        .loops = assembler->loops.items,
        .tables = assembler->file->tables,
        .length = assembler->instructions - assembler->program_start,
        .calls = assembler->calls,
        .results = results,
        .vector = assembler->loops.count > 0 ? ISA_SELECT(isa_best(), vector_interpreter) : NULL};
    assembler->program_start = assembler->instructions;
    assembler->calls = 0;
    assembler->code = (Code){0};
    memset(&assembler->loops, 0, sizeof assembler->loops);
    return program;
}
