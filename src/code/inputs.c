#include "code/inputs.h"

typedef enum { UNTOUCHED, IS_INPUT, IS_KNOWN } Use;

static void note(uint8_t *use, const Instruction *instruction) {
    for (int slot = op_operands(instruction->op); slot >= TO; slot--) {
        const uint32_t at = instruction->at[slot];
        if (!(at & TEMPORARY) && use[at] == UNTOUCHED)
            use[at] = slot == TO ? IS_KNOWN : IS_INPUT;
    }
}

static void note_loop(uint8_t *use, const Loop *loop) {
    for (size_t repeat = 0; repeat < loop->count; repeat++) {
        for (size_t i = 0; i < loop->length; i++) {
            const Instruction instruction = loop_step_at(&loop->body[i], repeat);
            note(use, &instruction);
        }
    }
}

static void note_program(uint8_t *use, const Program *program) {
    for (const Instruction *i = program->code; i->op != OP_END; i++) {
        if (i->op == OP_LOOP)
            note_loop(use, &program->loops[i->at[TO]]);
        else if (i->op == OP_RUN)
            note_program(use, program->callees[i->at[TO]]);
        else
            note(use, i);
    }
}

RegisterList programs_inputs(const RegisterFile *file, const Program *const *programs, size_t count,
                             RegisterList except) {
    uint8_t *use = NEW(file->arena, uint8_t, file->count);
    for (size_t i = 0; i < file->constants.count; i++)
        use[file->constants.items[i].at] =
            file->constants.items[i].is_preset ? UNTOUCHED : IS_KNOWN;
    for (size_t i = 0; i < except.count; i++)
        use[except.items[i]] = IS_KNOWN;
    for (size_t i = 0; i < count; i++)
        note_program(use, programs[i]);
    RegisterList inputs = {0};
    for (uint32_t at = 0; at < file->count; at++)
        if (use[at] == IS_INPUT)
            PUSH(file->arena, inputs, at);
    return inputs;
}
