// What a file has beside its bytes: owner, group, mode, ACL, extended attributes and other names.
#ifndef IO_ATTRIBUTES_H
#define IO_ATTRIBUTES_H

#include <stdbool.h>

// Gives the file open as `descriptor` those of the file at `path`. True if a rename over `path`
// would then change only the bytes. Otherwise the open file is left private to its owner.
bool attributes_adopt(int descriptor, const char *path);

#endif
