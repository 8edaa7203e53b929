#include "io/replacement.h"

#include "io/attributes.h"
#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MAX_LINKS = 40,  // as many as Linux follows
    MAX_TRIES = 100, // each is lost only to another process that has just removed or made the file
    BLOCK_BYTES = 1 << 16,
};

static noreturn void cannot_write(Arena *arena, const char *path) {
    fail_system(arena, "cannot write %s: %s", path,
                errno == EBUSY ? "another process is writing it" : strerror(errno));
}

void refuse_if_input(Arena *arena, const char *path, const FileList *inputs) {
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

static bool still_names(const char *path, int descriptor) {
    struct stat named, held;
    return lstat(path, &named) == 0 && fstat(descriptor, &held) == 0 &&
           same_file(file_identity(&named), file_identity(&held));
}

// Fails with EBUSY if another process has the lock. Where locks are not to be had, as on some
// network file systems, it goes on without.
static int open_locked(const char *path, int flags, mode_t mode) {
    for (int i = 0; i < MAX_TRIES; i++) {
        const int descriptor = open(path, flags | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, mode);
        if (descriptor < 0)
            return -1;
        const bool taken = fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 &&
                           (errno == EAGAIN || errno == EACCES);
        // The last holder may have renamed or removed the file since it was opened.
        if (!taken && still_names(path, descriptor))
            return descriptor;
        close(descriptor);
        if (taken)
            break;
    }
    errno = EBUSY;
    return -1;
}

// Always a new file: one that a failed run has left may have any owner, mode and links.
static int create_locked(const char *path, mode_t mode) {
    for (int i = 0; i < MAX_TRIES; i++) {
        const int descriptor = open_locked(path, O_RDWR | O_CREAT | O_EXCL, mode);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
        const int stale = open_locked(path, O_WRONLY, 0);
        const int error = stale >= 0 && unlink(path) == 0 ? 0 : errno;
        if (stale >= 0)
            close(stale);
        errno = error;
        if (error && error != ENOENT)
            return -1;
    }
    errno = EBUSY;
    return -1;
}

// False if there is no such file yet.
static bool require_writable(Arena *arena, const char *name) {
    const int descriptor = open(name, O_WRONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor >= 0)
        close(descriptor);
    else if (errno != ENOENT)
        cannot_write(arena, name);
    return descriptor >= 0;
}

static void create_elsewhere(Arena *arena, Replacement *r) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char *partial = arena_format(arena, "%s/befint-partial-XXXXXX", folder);
    if ((r->descriptor = mkstemp(partial)) < 0)
        fail_system(arena,
                    "cannot write %s, nor in %s: %s\nset TMPDIR to a folder that can hold "
                    "the output until it is complete",
                    r->partial, folder, strerror(errno));
    fcntl(r->descriptor, F_SETFD, FD_CLOEXEC);
    r->partial = partial;
}

void replacement_begin(Arena *arena, Replacement *r, const char *name, const FileList *inputs) {
    const char *path = follow_links(arena, name);
    *r = (Replacement){path, path_beside(arena, path, "."), arena_format(arena, "%s.partial", path),
                       .original = -1};
    refuse_if_input(arena, r->partial, inputs);
    const bool exists = require_writable(arena, name);
    r->descriptor = create_locked(r->partial, exists ? 0600 : 0666);
    r->beside = r->descriptor >= 0;
    if (!r->beside && exists &&
        (errno == EACCES || errno == EPERM || errno == EROFS || errno == ENAMETOOLONG))
        create_elsewhere(arena, r);
    else if (!r->beside)
        cannot_write(arena, r->partial);

    if (r->beside && attributes_adopt(r->descriptor, path))
        return;
    if ((r->original = open_locked(path, O_WRONLY, 0)) < 0) {
        const int error = errno;
        replacement_remove_partial(r);
        replacement_end(r);
        errno = error;
        cannot_write(arena, name);
    }
}

// Some file systems cannot sync, and others not a folder.
static bool sync_to_disk(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS ||
           errno == EBADF;
}

// A folder may be writable and yet not readable.
static int sync_folder(const char *folder) {
    const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return 0;
    const int error = sync_to_disk(descriptor) ? 0 : errno;
    close(descriptor);
    return error;
}

static bool copy_range(Replacement *r, off_t start, off_t end) {
    char block[BLOCK_BYTES];
    if (lseek(r->original, start, SEEK_SET) < 0)
        return false;
    while (start < end) {
        const size_t wanted = end - start < BLOCK_BYTES ? (size_t)(end - start) : BLOCK_BYTES;
        const ssize_t count = pread(r->descriptor, block, wanted, start);
        if (count == 0)
            errno = EIO;
        if (count <= 0 || !deliver_to_descriptor(&r->original, block, (size_t)count))
            return false;
        start += count;
    }
    return true;
}

// What lies past the old end goes first, so a full disk shows while the old bytes are still whole.
static int copy_into_original(Replacement *r) {
    if (r->original >= 0 && !still_names(r->path, r->original)) {
        close(r->original);
        r->original = -1;
    }
    if (r->original < 0 && (r->original = open_locked(r->path, O_WRONLY, 0)) < 0 && errno == ENOENT)
        r->original = open_locked(r->path, O_WRONLY | O_CREAT, 0666);
    struct stat before, after;
    if (r->original < 0 || fstat(r->original, &before) != 0 || fstat(r->descriptor, &after) != 0)
        return errno;
    const off_t overlap = before.st_size < after.st_size ? before.st_size : after.st_size;
    if (!copy_range(r, overlap, after.st_size) || !sync_to_disk(r->original)) {
        const int error = errno;
        r->damaged = ftruncate(r->original, before.st_size) != 0;
        return error;
    }
    r->damaged = !copy_range(r, 0, overlap) || ftruncate(r->original, after.st_size) != 0 ||
                 !sync_to_disk(r->original);
    return r->damaged ? errno : 0;
}

// The file and its folder may have changed during the run, so the choice is made afresh. A rename
// can also be refused for reasons that show only on trying, such as a mount on the file.
int replacement_commit(Replacement *r) {
    const bool may_rename = r->beside && attributes_adopt(r->descriptor, r->path);
    if (!sync_to_disk(r->descriptor))
        return errno;
    if (may_rename && still_names(r->partial, r->descriptor) && rename(r->partial, r->path) == 0) {
        r->partial = NULL;
    } else {
        const int error = copy_into_original(r);
        if (error)
            return error;
        replacement_remove_partial(r);
    }
    return sync_folder(r->folder);
}

void replacement_remove_partial(Replacement *r) {
    if (still_names(r->partial, r->descriptor))
        unlink(r->partial);
    r->partial = NULL;
}

void replacement_end(Replacement *r) {
    close(r->descriptor);
    if (r->original >= 0)
        close(r->original);
}
