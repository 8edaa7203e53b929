#include "code/interleave.h"

// The instructions that a copy runs in one turn. With shorter turns, more values would be live at
// once than the processor has registers.
enum { TURN_LENGTH = 4 };

Interleaving interleaving_create(const RegisterFile *file, size_t copies, RegisterList shared,
                                 RegisterList kept) {
    const uint32_t spacing = file->count + (uint32_t)file->longest_loop;
    Interleaving weave = {*file,
                          copies,
                          file->count,
                          spacing,
                          NEW(file->arena, bool, spacing),
                          NEW(file->arena, bool, spacing)};
    weave.file.count = (uint32_t)copies * spacing;
    for (size_t i = 0; i < file->constants.count; i++)
        weave.is_shared[file->constants.items[i].at] = !file->constants.items[i].is_preset;
    for (size_t i = 0; i < shared.count; i++)
        weave.is_shared[shared.items[i]] = true;
    for (size_t i = 0; i < kept.count; i++)
        weave.is_kept[kept.items[i]] = true;
    return weave;
}

typedef struct {
    const Interleaving *weave;
    Code code;
} Flattening;

static void add_flat(void *context, Instruction instruction) {
    Flattening *flat = context;
    for (uint32_t *at = instruction.at; at < instruction.at + OPERAND_SLOTS; at++)
        if (*at & TEMPORARY)
            *at = flat->weave->first_temporary + (*at & ~TEMPORARY);
    PUSH(flat->weave->file.arena, flat->code, instruction);
}

Program interleave(const Interleaving *weave, const Program *program, uint32_t each,
                   uint32_t largest) {
    Flattening flattening = {.weave = weave};
    program_visit(program, add_flat, &flattening);
    const Code flat = flattening.code;
    Code woven = {0};
    for (size_t first = 0; first < flat.count; first += TURN_LENGTH) {
        for (uint32_t copy = 0; copy < weave->copies; copy++) {
            for (size_t i = first; i < size_min(first + TURN_LENGTH, flat.count); i++) {
                Instruction instruction = flat.items[i];
                instruction.lifetime =
                    weave->is_kept[instruction.at[TO]] ? LASTS_BEYOND : LASTS_FOR_PROGRAM;
                for (uint32_t *at = instruction.at; at < instruction.at + OPERAND_SLOTS; at++)
                    *at += weave->is_shared[*at] ? 0 : copy * weave->spacing;
                PUSH(weave->file.arena, woven, instruction);
            }
        }
    }
    for (uint32_t copy = 0; copy < weave->copies; copy++)
        PUSH(weave->file.arena, woven,
             (Instruction){
                 .op = OP_LARGER,
                 .lifetime = LASTS_BEYOND,
                 .at = {largest, each + copy * weave->spacing, copy ? largest : REGISTER_ZERO}});
    PUSH(weave->file.arena, woven, (Instruction){.op = OP_END});
    return (Program){woven.items, .tables = weave->file.tables, .length = woven.count - 1};
}
