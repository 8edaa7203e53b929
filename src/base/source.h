// Text that came from the user, and places in it for messages to point at.
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include <stddef.h>
#include <stdint.h>

typedef struct Source Source;
typedef struct Origin Origin;
struct Source {
    const char *name; // a file's name; NULL for a command-line argument
    const char *text; // UTF-8, ending in NUL
    size_t length;
    // A string's contents are a source of their own, inside the file or argument that holds them.
    const Source *parent;
    size_t parent_offset;
    const uint32_t *parent_offsets; // byte by byte, where escapes make the two differ; or NULL
    // A text that was translated from other files stands for places in those.
    const Origin *origins; // by rising offset, from 0; or NULL
    size_t origin_count;
};

typedef struct {
    const Source *source;
    size_t offset;
} Place;

struct Origin {
    size_t offset; // from here to the next origin
    Place place;
};

#define NOWHERE ((Place){NULL, 0})

typedef struct {
    const char *name; // as in Source
    size_t line;      // from 1
    const char *text; // the whole line, without its end
    size_t length;
    size_t column; // in bytes, from 0
} Location;

// The line of the outermost source that holds `place`, which must be somewhere; or the line that
// it was translated from.
Location place_locate(Place place);

#endif
