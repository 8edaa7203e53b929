#include "base/source.h"

#include <string.h>

static Place origin_of(const Source *source, size_t offset) {
    size_t last = source->origin_count - 1;
    while (source->origins[last].offset > offset)
        last--;
    return source->origins[last].place;
}

Location place_locate(Place place) {
    const Source *source = place.source;
    size_t offset = place.offset;
    for (; source->parent; source = source->parent)
        offset = source->parent_offsets ? source->parent_offsets[offset]
                                        : source->parent_offset + offset;
    if (source->origins)
        return place_locate(origin_of(source, offset));

    size_t line = 1, start = 0;
    for (size_t i = 0; i < offset; i++) {
        if (source->text[i] == '\n') {
            line++;
            start = i + 1;
        }
    }
    const char *text = source->text + start;
    return (Location){source->name, line, text, strcspn(text, "\n"), offset - start};
}
