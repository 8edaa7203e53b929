#include "io/encoding.h"

#include "base/list.h"
#include "base/unicode.h"

enum { BYTE_ORDER_MARK = 0xFEFF, END_OF_FILE_MARK = 0x1A };

// It differs from Latin-1, and so from Unicode, only in the bytes 0x80 to 0x9F.
static uint32_t from_windows_1252(unsigned char byte) {
    static const uint16_t codes[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte <= 0x9F ? codes[byte - 0x80] : byte;
}

typedef struct {
    const unsigned char *next, *end; // a NUL follows the end
    enum { UTF8, UTF16_LITTLE, UTF16_BIG } encoding;
} Decoder;

static uint32_t next_unit(Decoder *d) {
    if (d->end - d->next < 2) {
        d->next = d->end;
        return REPLACEMENT_CHARACTER;
    }
    d->next += 2;
    return d->encoding == UTF16_BIG ? (uint32_t)d->next[-2] << 8 | d->next[-1]
                                    : (uint32_t)d->next[-1] << 8 | d->next[-2];
}

static uint32_t next_code(Decoder *d) {
    if (d->encoding == UTF8) {
        const Character c = character_read((const char *)d->next);
        d->next += c.length;
        return c.length == 1 ? from_windows_1252(d->next[-1]) : c.code;
    }
    const uint32_t unit = next_unit(d);
    if (unit < 0xD800 || unit > 0xDFFF) // not half of a surrogate pair
        return unit;
    Decoder ahead = *d;
    const uint32_t low = next_unit(&ahead);
    if (unit >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return REPLACEMENT_CHARACTER;
    *d = ahead;
    return 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
}

// UTF-16 without a byte-order mark shows by the zero byte of its first, ASCII, character.
static Decoder detect_encoding(const char *bytes, size_t count) {
    const unsigned char *b = (const unsigned char *)bytes;
    Decoder d = {b, b + count, UTF8};
    if (count >= 2 && ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1])))
        d.encoding = UTF16_LITTLE;
    else if (count >= 2 && ((b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1])))
        d.encoding = UTF16_BIG;
    return d;
}

const Source *decode_text(Arena *arena, const char *name, const char *bytes, size_t count) {
    Source *source = NEW(arena, Source, 1);
    Text text = {0};
    RESERVE(arena, text, count + 8);
    int returns = 0; // CRLF is one line end, and so is the CR CR LF of a twice converted file
    for (Decoder d = detect_encoding(bytes, count); d.next < d.end;) {
        const uint32_t code = next_code(&d);
        RESERVE(arena, text, text.count + 8);
        if (code == 0) {
            text.items[text.count] = '\0';
            *source = (Source){.name = name, .text = text.items, .length = text.count};
            refuse(arena, (Place){source, text.count},
                   "this is not a text file: it holds a NUL byte\nsave it as plain text, in UTF-8 "
                   "or UTF-16");
        }
        bool dropped = (code == BYTE_ORDER_MARK && text.count == 0) ||
                       (code == END_OF_FILE_MARK && d.next == d.end);
        if (code == '\n' && returns > 0)
            text.count -= (size_t)returns - 1;
        else if (!dropped)
            text.count += character_write(code == '\r' ? '\n' : code, text.items + text.count);
        returns = code == '\r' ? returns + 1 : 0;
    }
    text.items[text.count] = '\0';
    *source = (Source){.name = name, .text = text.items, .length = text.count};
    return source;
}
