#include "io/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

// A fresh page costs more than a write, so a short output stays within the buffer's first pages.
enum { FIRST_BUFFER_BYTES = 1 << 13, BUFFER_BYTES = 1 << 16, MAX_LINKS = 40 };

static bool deliver(void *context, const char *bytes, size_t count) {
    Destination *destination = context;
    destination->delivered += count;
    if (destination->delivered > BUFFER_BYTES)
        destination->stream.end = destination->stream.start + BUFFER_BYTES;
    if (!deliver_to_descriptor(&destination->descriptor, bytes, count))
        destination->error = errno;
    return !destination->error;
}

static noreturn void cannot_write(Arena *arena, const char *path) {
    fail_system(arena, "cannot write %s: %s", path, strerror(errno));
}

static void refuse_if_input(Arena *arena, const char *path, const FileList *inputs) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        file_list_has(inputs, file_identity(&status)))
        refuse(
            arena, NOWHERE,
            "%s is an input of this command, and will not be overwritten\nname another output file",
            path);
}

// A link stays a link: the file that it leads to is the one replaced.
static const char *follow_links(Arena *arena, const char *path) {
    char target[PATH_MAX];
    ssize_t length;
    for (int i = 0; i < MAX_LINKS && (length = readlink(path, target, sizeof target)) > 0; i++)
        path = path_beside(arena, path, arena_text(arena, target, (size_t)length));
    return path;
}

static void open_partial(Arena *arena, Destination *destination, const struct stat *earlier,
                         const FileList *inputs) {
    destination->path = follow_links(arena, destination->name);
    const char *partial = arena_format(arena, "%s.partial", destination->path);
    refuse_if_input(arena, partial, inputs);
    if (earlier && access(destination->path, W_OK) != 0)
        cannot_write(arena, destination->name);
    const int descriptor = open(partial, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor < 0)
        cannot_write(arena, partial);
    // Where locks are not to be had, as on some network file systems, go on without.
    if (fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 &&
        (errno == EAGAIN || errno == EACCES)) {
        close(descriptor);
        fail_system(arena, "cannot write %s: another process is writing it", partial);
    }
    destination->descriptor = descriptor;
    destination->partial = partial;
    if (ftruncate(descriptor, 0) != 0)
        cannot_write(arena, partial);
    if (earlier)
        fchmod(descriptor, earlier->st_mode & 0777);
}

static bool is_standard_output(const char *path) {
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

Destination *destination_open(Arena *arena, const char *path, const FileList *inputs) {
    Destination *destination = NEW(arena, Destination, 1);
    char *buffer = arena_resize(arena, NEW(arena, char, 1), BUFFER_BYTES, 1); // not zeroed
    *destination =
        (Destination){{buffer, buffer, buffer + FIRST_BUFFER_BYTES, deliver, destination, false},
                      "standard output",
                      .descriptor = STDOUT_FILENO};
    if (is_standard_output(path))
        return destination;

    destination->name = path;
    refuse_if_input(arena, path, inputs);
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    const bool is_open_already = strcmp(path, "/dev/stderr") == 0 ||
                                 strncmp(path, "/dev/fd/", 8) == 0 ||
                                 strncmp(path, "/proc/self/fd/", 14) == 0;
    if (!is_open_already && (!exists || S_ISREG(status.st_mode)))
        open_partial(arena, destination, exists ? &status : NULL, inputs);
    else if ((destination->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC)) < 0)
        cannot_write(arena, path);
    return destination;
}

// A network file system may report a full disk only on closing, so that comes before the rename.
bool destination_close(Destination *destination, bool complete) {
    stream_flush(&destination->stream);
    if (destination->descriptor != STDOUT_FILENO && close(destination->descriptor) != 0 &&
        !destination->error)
        destination->error = errno;
    if (destination->partial && complete && !destination->error &&
        rename(destination->partial, destination->path) != 0)
        destination->error = errno;
    return !destination->error;
}

void destination_discard(Destination *destination) {
    destination->stream.broken = true;
    destination_close(destination, false);
    if (destination->partial)
        unlink(destination->partial);
}
