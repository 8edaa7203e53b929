#include "code/registers.h"

#include "base/numeric.h"

// A register's number must leave a bit free for marking temporaries.
#define MAX_REGISTERS INT32_MAX

void register_file_create(Arena *arena, RegisterFile *file) {
    static const double first[] = {
        [REGISTER_NAN] = NAN, [REGISTER_ZERO] = 0, [REGISTER_ONE] = 1, [REGISTER_SIGN_BIT] = -0.0};
    *file = (RegisterFile){.arena = arena};
    for (size_t i = 0; i < COUNT_OF(first); i++)
        register_file_constant(file, first[i]);
}

uint32_t register_file_add(RegisterFile *file, size_t count) {
    if (count > MAX_REGISTERS - file->count)
        refuse(file->arena, NOWHERE, "the model needs more than the limit of %d registers",
               MAX_REGISTERS);
    file->count += (uint32_t)count;
    return file->count - (uint32_t)count;
}

uint32_t register_file_add_vector(RegisterFile *file, size_t count) {
    register_file_add(file, -file->count % VECTOR_PADDING);
    return register_file_add(file, count + -count % VECTOR_PADDING);
}

uint32_t register_file_constant(RegisterFile *file, double value) {
    const uint32_t at = register_file_add(file, 1);
    PUSH(file->arena, file->constants, (Constant){at, value, false});
    return at;
}

uint32_t register_file_preset(RegisterFile *file, double value) {
    const uint32_t at = register_file_add(file, 1);
    PUSH(file->arena, file->constants, (Constant){at, value, true});
    return at;
}

RegisterFile register_file_copy(const RegisterFile *file) {
    RegisterFile copy = *file;
    copy.constants.items =
        arena_copy(file->arena, file->constants.items, file->constants.count, sizeof(Constant));
    copy.constants.capacity = file->constants.count;
    return copy;
}

void register_list_add(Arena *arena, RegisterList *list, uint32_t first, size_t count) {
    for (uint32_t i = 0; i < count; i++)
        PUSH(arena, *list, first + i);
}

Registers registers_create(Arena *arena, const RegisterFile *file, size_t lanes) {
    // With lanes, the same room serves for a loop's temporaries, at one row each.
    const size_t tiles = size_max(file->tile_room, file->longest_loop * lanes);
    const Registers registers = {
        .values = arena_allocate_aligned(arena, file->count * lanes, sizeof(double)),
        .tiles = arena_allocate_aligned(arena, tiles, sizeof(double))};
    for (size_t i = 0; i < file->constants.count; i++)
        for (size_t lane = 0; lane < lanes; lane++)
            registers.values[file->constants.items[i].at * lanes + lane] =
                file->constants.items[i].value;
    return registers;
}
