// From a file's bytes to UTF-8 text with LF line ends, however it was saved.
#ifndef IO_ENCODING_H
#define IO_ENCODING_H

#include "base/arena.h"

// Takes UTF-8 and UTF-16, with a byte-order mark or without. Other bytes are read as Windows-1252.
// A NUL must follow the last byte.
const Source *decode_text(Arena *arena, const char *name, const char *bytes, size_t count);

#endif
