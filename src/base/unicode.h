// UTF-8, and the look-alikes that word processors put in place of ASCII.
#ifndef BASE_UNICODE_H
#define BASE_UNICODE_H

#include "base/arena.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD, DOUBLE_PRIME = 0x2033 };

typedef struct {
    uint32_t code; // REPLACEMENT_CHARACTER, with length 1, for a byte that is not UTF-8
    size_t length; // in bytes
    char plain;    // the ASCII character that it is or stands for; otherwise 0
} Character;

Character character_read_wide(const char *text);

// `text` must end in NUL.
static inline Character character_read(const char *text) {
    unsigned char byte = (unsigned char)*text;
    return byte < 128 ? (Character){byte, 1, *text} : character_read_wide(text);
}

// Writes up to four bytes and returns their number.
size_t character_write(uint32_t code, char *out);
// False for control characters and others that could disguise a message.
bool character_is_printable(uint32_t code);
// Refuses the character at `place` by name, with its ASCII spelling if it has one.
noreturn void refuse_character(Arena *arena, Place place);

#endif
