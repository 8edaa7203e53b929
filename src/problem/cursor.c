#include "problem/cursor.h"

void cursor_create(Arena *arena, Cursor *cursor, const Axes *axes, const Config *config) {
    const size_t count = axes->axes.count;
    *cursor = (Cursor){axes, config_copy(arena, config), NEW(arena, Setting *, count),
                       NEW(arena, Value, count), NEW(arena, size_t, count)};
    for (size_t i = 0; i < count; i++) {
        const Axis *axis = &axes->axes.items[i];
        cursor->settings[i] = config_setting(cursor->config, axis->key, axis_member(axis));
        cursor->numbers[i] =
            (Value){VALUE_NUMBER, .place = axis->given ? axis->given->place : axis->place};
        cursor->indices[i] = SIZE_MAX;
    }
}

void cursor_seek(Cursor *cursor, uint64_t run) {
    for (size_t i = 0; i < cursor->axes->axes.count; i++) {
        const Axis *axis = &cursor->axes->axes.items[i];
        const size_t index = axis_index(axis, run);
        if (index == cursor->indices[i])
            continue;
        cursor->indices[i] = index;
        Value *value = axis->values ? axis->values[index] : NULL;
        if (!value) {
            value = &cursor->numbers[i];
            value->formula.number = series_at(&axis->numbers, index);
            if (axis->cells)
                value->place.offset = axis->cells[index];
        }
        cursor->settings[i]->value = value;
    }
}
