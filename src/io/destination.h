// Where the output goes. A file is replaced only when the output is complete, so an earlier one
// survives any failure. Devices and pipes are written directly.
#ifndef IO_DESTINATION_H
#define IO_DESTINATION_H

#include "io/replacement.h"
#include "io/stream.h"

typedef struct {
    Stream stream;
    const char *name; // for messages
    Replacement file; // all zero when writing directly
    int descriptor;
    size_t delivered; // bytes
    int error;        // the errno of the first failure, or 0
} Destination;

// A `path` of NULL or "-" is standard output. Refuses to overwrite any of `inputs`.
Destination *destination_open(Arena *arena, const char *path, const FileList *inputs);
// Flushes and closes, and if the output is `complete` puts it in place. False if any of it failed.
bool destination_close(Destination *destination, bool complete);
// Closes, and leaves nothing behind.
void destination_discard(Destination *destination);

#endif
