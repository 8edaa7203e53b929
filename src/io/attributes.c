#include "io/attributes.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__linux__)
#include <sys/xattr.h>

// ACLs and security labels are among these. They are compared and not copied, since few users may
// set them all. Any too long for the buffers count as different.
static bool match_extended(int descriptor, const char *path) {
    char names[4096], wanted[4096], held[4096];
    const ssize_t length = listxattr(path, names, sizeof names);
    if (length < 0)
        return errno == ENOTSUP;
    if (flistxattr(descriptor, NULL, 0) != length)
        return false;
    for (const char *name = names; name < names + length; name += strlen(name) + 1) {
        const ssize_t size = getxattr(path, name, wanted, sizeof wanted);
        if (size < 0 || fgetxattr(descriptor, name, held, sizeof held) != size ||
            memcmp(wanted, held, (size_t)size) != 0)
            return false;
    }
    return true;
}
#elif defined(__APPLE__)
#include <copyfile.h>
#include <fcntl.h>

static bool match_extended(int descriptor, const char *path) {
    const int model = open(path, O_RDONLY | O_CLOEXEC);
    if (model < 0)
        return false;
    const bool copied = fcopyfile(model, descriptor, NULL, COPYFILE_ACL | COPYFILE_XATTR) == 0;
    close(model);
    return copied;
}
#else
// POSIX has no way to ask.
static bool match_extended(int descriptor, const char *path) {
    (void)descriptor, (void)path;
    return true;
}
#endif

// A file system without owners or modes may refuse to set even those that it shows.
static bool match_owner_and_mode(int descriptor, const struct stat *wanted) {
    struct stat held;
    return fstat(descriptor, &held) == 0 &&
           ((held.st_uid == wanted->st_uid && held.st_gid == wanted->st_gid) ||
            fchown(descriptor, wanted->st_uid, wanted->st_gid) == 0) &&
           (held.st_mode == wanted->st_mode || fchmod(descriptor, wanted->st_mode & 07777) == 0);
}

bool attributes_adopt(int descriptor, const char *path) {
    struct stat wanted;
    if (stat(path, &wanted) != 0)
        return errno == ENOENT;
    if (S_ISREG(wanted.st_mode) && wanted.st_nlink <= 1 &&
        match_owner_and_mode(descriptor, &wanted) && match_extended(descriptor, path))
        return true;
    fchmod(descriptor, S_IRUSR | S_IWUSR);
    return false;
}
