// A file's next contents, which gather in FILE.partial and take its place only when complete.
//
// They do so by a rename where that changes nothing but the bytes, and otherwise are copied into
// the file. Locks keep any two processes from doing either to one file at a time.
#ifndef IO_REPLACEMENT_H
#define IO_REPLACEMENT_H

#include "base/file_identity.h"

typedef struct {
    const char *path;    // of the file, after symbolic links
    const char *folder;  // that holds it
    const char *partial; // NULL once it is gone
    int descriptor;      // of the partial file
    int original;        // of the file itself if it is to be copied into, or -1
    bool beside;         // false if the partial file had to go to the temporary folder
    bool damaged;        // a copy failed midway
} Replacement;

// Raises, before any work is done, whatever can be known to stand in the way.
void replacement_begin(Arena *arena, Replacement *replacement, const char *name,
                       const FileList *inputs);
// Puts the contents in place, and on the disk. Returns 0 or an errno.
int replacement_commit(Replacement *replacement);
void replacement_remove_partial(Replacement *replacement);
// Gives up the locks.
void replacement_end(Replacement *replacement);

// Refuses a `path` that leads to one of `inputs`.
void refuse_if_input(Arena *arena, const char *path, const FileList *inputs);

#endif
