// Reads the files that a command names as text, within a limit on their size.
#ifndef IO_INPUT_H
#define IO_INPUT_H

#include "base/file_identity.h"

// The files that a command has read.
typedef struct {
    Arena *arena;
    FileList files;
    size_t bytes_left; // of the limit on all of them together
    size_t limit;
    uint64_t checksum; // of all their bytes
} Inputs;

enum { MAX_CONFIG_BYTES = 32 << 20, MAX_CSV_BYTES = 1 << 30 };

static inline void inputs_allow(Inputs *inputs, size_t bytes) {
    inputs->bytes_left = inputs->limit = bytes;
}

// Reads `path`; the file read is then the last of `files`. A path that a file names must be a
// regular file. One from the command line may be a pipe, or "-" if `named_at` is nowhere.
const Source *input_read(Inputs *inputs, const char *path, Place named_at);

#endif
