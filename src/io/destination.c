#include "io/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

// A fresh page costs more than a write, so a short output stays within the buffer's first pages.
enum { FIRST_BUFFER_BYTES = 1 << 13, BUFFER_BYTES = 1 << 16 };

static bool deliver(void *context, const char *bytes, size_t count) {
    Destination *destination = context;
    destination->delivered += count;
    if (destination->delivered > BUFFER_BYTES)
        destination->stream.end = destination->stream.start + BUFFER_BYTES;
    if (!deliver_to_descriptor(&destination->descriptor, bytes, count))
        destination->error = errno;
    return !destination->error;
}

static bool is_standard_output(const char *path) {
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

// The caller has opened it, perhaps to append, so even a regular file must not be replaced.
static bool is_open_already(const char *path) {
    return strcmp(path, "/dev/stderr") == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/self/fd/", 14) == 0;
}

Destination *destination_open(Arena *arena, const char *path, const FileList *inputs) {
    Destination *destination = NEW(arena, Destination, 1);
    char *buffer = arena_resize(arena, NEW(arena, char, 1), BUFFER_BYTES, 1); // not zeroed
    *destination =
        (Destination){{buffer, buffer, buffer + FIRST_BUFFER_BYTES, deliver, destination, false},
                      "standard output",
                      .descriptor = STDOUT_FILENO};
    if (is_standard_output(path)) {
        if ((fcntl(STDOUT_FILENO, F_GETFL) & O_ACCMODE) == O_RDONLY)
            fail_system(arena, "cannot write standard output: it is closed");
        return destination;
    }

    destination->name = path;
    refuse_if_input(arena, path, inputs);
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (!is_open_already(path) && (!exists || S_ISREG(status.st_mode))) {
        replacement_begin(arena, &destination->file, path, inputs);
        destination->descriptor = destination->file.descriptor;
    } else if ((destination->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC)) < 0) {
        fail_system(arena, "cannot write %s: %s", path, strerror(errno));
    }
    return destination;
}

// A network file system may report a full disk only on closing. It does so for a duplicate too,
// which leaves standard output its number.
static int close_direct(int descriptor) {
    const int closing = descriptor == STDOUT_FILENO ? dup(descriptor) : descriptor;
    return closing < 0 || close(closing) == 0 ? 0 : errno;
}

bool destination_close(Destination *destination, bool complete) {
    stream_flush(&destination->stream);
    if (destination->file.path) {
        if (complete && !destination->error)
            destination->error = replacement_commit(&destination->file);
        replacement_end(&destination->file);
    } else {
        const int error = close_direct(destination->descriptor);
        destination->error = destination->error ? destination->error : error;
    }
    return !destination->error;
}

void destination_discard(Destination *destination) {
    destination->stream.broken = true;
    if (destination->file.path)
        replacement_remove_partial(&destination->file);
    destination_close(destination, false);
}
