// Where a path leads, and whether two lead to one file.
#ifndef BASE_FILE_IDENTITY_H
#define BASE_FILE_IDENTITY_H

#include "base/list.h"

#include <sys/stat.h>

typedef struct {
    dev_t device;
    ino_t inode;
} FileIdentity;

typedef LIST(FileIdentity) FileList;

static inline FileIdentity file_identity(const struct stat *status) {
    return (FileIdentity){status->st_dev, status->st_ino};
}

static inline bool same_file(FileIdentity a, FileIdentity b) {
    return a.device == b.device && a.inode == b.inode;
}

static inline bool file_list_has(const FileList *list, FileIdentity file) {
    for (size_t i = 0; i < list->count; i++)
        if (same_file(list->items[i], file))
            return true;
    return false;
}

// `path` as seen from the folder that holds the file `base`.
static inline const char *path_beside(Arena *arena, const char *base, const char *path) {
    const char *slash = base && path[0] != '/' ? strrchr(base, '/') : NULL;
    return slash ? arena_format(arena, "%.*s/%s", (int)(slash - base), base, path) : path;
}

#endif
