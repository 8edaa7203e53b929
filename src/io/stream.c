#include "io/stream.h"

#include "base/numeric.h"
#include "base/unicode.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void stream_flush(Stream *stream) {
    if (!stream->broken && stream->next > stream->start)
        stream->broken = !stream->deliver(stream->context, stream->start,
                                          (size_t)(stream->next - stream->start));
    stream->next = stream->start;
}

void stream_write(Stream *stream, const char *bytes, size_t count) {
    while (count > 0) {
        stream_reserve(stream, 1);
        size_t part = size_min(count, (size_t)(stream->end - stream->next));
        memcpy(stream->next, bytes, part);
        stream->next += part;
        bytes += part;
        count -= part;
    }
}

void stream_text(Stream *stream, const char *text) {
    stream_write(stream, text, strlen(text));
}

void stream_format(Stream *stream, const char *format, ...) {
    char text[1001];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    stream_text(stream, text);
}

void stream_printable(Stream *stream, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        Character c = character_read(text);
        if (character_is_printable(c.code))
            stream_write(stream, text, c.length);
        else
            stream_text(stream, c.code == '\t' || c.code == '\n' ? " " : "?");
        text += c.length;
    }
}

bool deliver_to_descriptor(void *context, const char *bytes, size_t count) {
    const int descriptor = *(const int *)context;
    while (count > 0) {
        ssize_t written = write(descriptor, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno != EAGAIN ||
                   (poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1) < 0 && errno != EINTR)) {
            return false;
        }
    }
    return true;
}
