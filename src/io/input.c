#include "io/input.h"

#include "base/map.h"
#include "io/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

// Ends a set of files that include each other many times over.
enum { MAX_FILES = 1000 };

static noreturn void cannot_read(Arena *arena, Place named_at, const char *name) {
    refuse(arena, named_at, "cannot read %s: %s", name, strerror(errno));
}

static void close_file(void *descriptor) {
    close(*(int *)descriptor);
}

static bool is_in_a_file(Place place) {
    return place.source && place.source->name;
}

// A pipe that a file names will be refused, so opening it must not wait for a writer.
static int open_file(Arena *arena, const char *path, Place named_at) {
    int *descriptor = NEW(arena, int, 1);
    arena_defer(arena, close_file, descriptor);
    *descriptor = open(path, O_RDONLY | O_CLOEXEC | (is_in_a_file(named_at) ? O_NONBLOCK : 0));
    if (*descriptor < 0)
        cannot_read(arena, named_at, path);
    return *descriptor;
}

const Source *input_read(Inputs *inputs, const char *path, Place named_at) {
    Arena *arena = inputs->arena, *scratch = arena_child(arena);
    const bool is_stdin = !named_at.source && strcmp(path, "-") == 0;
    const char *name = is_stdin ? "<stdin>" : path;
    const int descriptor = is_stdin ? STDIN_FILENO : open_file(scratch, path, named_at);
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        cannot_read(arena, named_at, name);
    if (S_ISDIR(status.st_mode))
        refuse(arena, named_at, "%s is a folder, not a file\nname a file inside it", name);
    if (is_in_a_file(named_at) && !S_ISREG(status.st_mode))
        refuse(arena, named_at, "%s is not a regular file", name);
    if (inputs->files.count == MAX_FILES)
        refuse(arena, named_at, "past the limit of %d files read", MAX_FILES);
    PUSH(arena, inputs->files, file_identity(&status));

    Text bytes = {0};
    for (ssize_t count = 1; count > 0; bytes.count += (size_t)count) {
        if (bytes.count > inputs->bytes_left || (size_t)status.st_size > inputs->bytes_left)
            refuse(arena, named_at, "%s takes the input past the limit of %zu MB", name,
                   inputs->limit >> 20);
        RESERVE(scratch, bytes, bytes.count + 4096);
        count = read(descriptor, bytes.items + bytes.count, bytes.capacity - bytes.count - 1);
        if (count < 0)
            cannot_read(arena, named_at, name);
    }
    bytes.items[bytes.count] = '\0';
    inputs->bytes_left -= bytes.count;
    inputs->checksum = hash_more(inputs->checksum, bytes.items, bytes.count + 1);
    const Source *source = decode_text(arena, name, bytes.items, bytes.count);
    arena_destroy(scratch);
    return source;
}
