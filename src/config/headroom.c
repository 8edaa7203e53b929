#include "config/headroom.h"

#include "base/numeric.h"

// Upper bounds, with malloc's own overhead.
enum {
    // The scanner's copy; a string's buffer, which may move as it grows; and the string as kept.
    BYTES_PER_CHARACTER = 4,
    // A setting (80), its shortest name or string (32), and its slot in a vector that may move.
    BYTES_PER_TOKEN = 128,
    // A group's or list's record, and its vector, which grows 16 slots at a time.
    BYTES_PER_AGGREGATE = 176,
    // The parser's stack, and the steps in which the heap grows.
    SPARE_BYTES = 256 << 10
};

void require_headroom(Arena *arena, const Text *text, size_t tokens) {
    size_t brackets = 0; // those inside strings too, which only overstates
    for (size_t i = 0; i < text->count; i++)
        brackets += text->items[i] == '(' || text->items[i] == '{';
    const size_t bytes = BYTES_PER_CHARACTER * text->count + BYTES_PER_TOKEN * tokens +
                         BYTES_PER_AGGREGATE * size_min(brackets, tokens) + SPARE_BYTES;
    // Resizing touches none of the pages.
    arena_release(arena_resize(arena, NEW(arena, char, 1), bytes, 1));
}
