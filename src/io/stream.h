// A buffer that empties itself into whatever its owner chooses.
#ifndef IO_STREAM_H
#define IO_STREAM_H

#include "base/compiler.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *start, *next, *end;
    // Takes the bytes; false if they could not be delivered.
    bool (*deliver)(void *context, const char *bytes, size_t count);
    void *context;
    bool broken; // a delivery has failed, and all that follows is dropped
} Stream;

void stream_flush(Stream *stream);

// Room for `count` bytes at `next`; at most the buffer's size.
static inline void stream_reserve(Stream *stream, size_t count) {
    if ((size_t)(stream->end - stream->next) < count)
        stream_flush(stream);
}

void stream_write(Stream *stream, const char *bytes, size_t count);
void stream_text(Stream *stream, const char *text);
// At most 1000 bytes.
void stream_format(Stream *stream, const char *format, ...) PRINTF_LIKE(2);
// Text from the user, with '?' for each character that a terminal might act on.
void stream_printable(Stream *stream, const char *text, size_t length);

// A delivery to the file descriptor that `context` points at. Leaves errno set on failure.
bool deliver_to_descriptor(void *context, const char *bytes, size_t count);

#endif
