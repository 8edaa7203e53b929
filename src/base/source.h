// Text that came from the user, and places in it for messages to point at.
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include <stddef.h>
#include <stdint.h>

typedef struct Source Source;
struct Source {
    const char *name; // a file's name; NULL for a command-line argument
    const char *text; // UTF-8, ending in NUL
    size_t length;
    // A string's contents are a source of their own, inside the file or argument that holds them.
    const Source *parent;
    size_t parent_offset;
    const uint32_t *parent_offsets; // byte by byte, where escapes make the two differ; or NULL
};

typedef struct {
    const Source *source;
    size_t offset;
} Place;

#define NOWHERE ((Place){NULL, 0})

typedef struct {
    const char *name; // as in Source
    size_t line;      // from 1
    const char *text; // the whole line, without its end
    size_t length;
    size_t column; // in bytes, from 0
} Location;

// The line of the outermost source that holds `place`, which must be somewhere.
Location place_locate(Place place);

#endif
