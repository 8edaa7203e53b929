#include "io/csv_writer.h"

#include <string.h>

void csv_text(Stream *stream, const char *text) {
    const bool quoted = strpbrk(text, ",\";\t\r\n");
    if (quoted)
        stream_text(stream, "\"");
    const char first = text[strspn(text, " ")];
    if (first && strchr("=+-@\t\r", first))
        stream_text(stream, "'");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        stream_write(stream, text, (size_t)(quote + 1 - text));
        stream_text(stream, "\"");
    }
    stream_text(stream, text);
    stream_text(stream, quoted ? "\"," : ",");
}
