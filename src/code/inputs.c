#include "code/inputs.h"

typedef enum { UNTOUCHED, IS_INPUT, IS_KNOWN } Use;

// The slots go downward, operands before result, so that x = x + 1 counts x as an input.
static void note(void *uses, Instruction instruction) {
    uint8_t *use = uses;
    for (int slot = op_operands(instruction.op); slot >= TO; slot--) {
        const uint32_t at = instruction.at[slot];
        if (!(at & TEMPORARY) && use[at] == UNTOUCHED)
            use[at] = slot == TO ? IS_KNOWN : IS_INPUT;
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
        program_visit(programs[i], note, use);
    RegisterList inputs = {0};
    for (uint32_t at = 0; at < file->count; at++)
        if (use[at] == IS_INPUT)
            PUSH(file->arena, inputs, at);
    arena_release(use);
    return inputs;
}
