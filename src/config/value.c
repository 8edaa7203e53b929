#include "config/value.h"

#include <ctype.h>

Value value_from_text(Arena *arena, const Source *source, size_t offset, size_t length) {
    const char *text = source->text;
    for (; length > 0 && isspace((unsigned char)text[offset]); length--)
        offset++;
    while (length > 0 && isspace((unsigned char)text[offset + length - 1]))
        length--;
    const Place place = {source, offset};
    if (length >= 2 && text[offset] == '"' && text[offset + length - 1] == '"') {
        offset++;
        length -= 2;
    }
    Source *part = NEW(arena, Source, 1);
    *part = (Source){source->name, arena_text(arena, text + offset, length), length, source,
                     .parent_offset = offset};
    return (Value){VALUE_TEXT, .place = place, .name_place = place, .text = part};
}

Value value_from_option(Arena *arena, const char *option, const char *argument) {
    Source *source = NEW(arena, Source, 1);
    source->text = arena_format(arena, "%s %s", option, argument);
    source->length = strlen(source->text);
    return value_from_text(arena, source, strlen(option) + 1, strlen(argument));
}
