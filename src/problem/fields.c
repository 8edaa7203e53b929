#include "problem/fields.h"

#include "base/spelling.h"

#include <stdio.h>

void fields_read(Arena *arena, const Value *group, const char *owner, const char *const *names,
                 Value **fields) {
    char what[32];
    snprintf(what, sizeof what, "key of %s", owner);
    for (size_t i = 0; i < group->count; i++) {
        Value *item = &group->items[i];
        Value **field = &fields[choice_require(arena, item->name_place, what, names, item->name)];
        if (*field)
            refuse(arena, item->name_place, "duplicate key: '%s' is set twice in %s", item->name,
                   owner);
        *field = item;
    }
}

const Source *field_text(Arena *arena, const char *owner, const Value *field) {
    if (field->kind != VALUE_TEXT)
        refuse(arena, field->place, "%s's '%s' must be a string in quotes", owner, field->name);
    return field->text;
}
