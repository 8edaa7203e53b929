// For MAP_ANONYMOUS.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "base/executable.h"

#include <string.h>
#include <sys/mman.h>

typedef struct {
    void *start;
    size_t count;
} Pages;

static void unmap(void *context) {
    const Pages *pages = context;
    if (pages->start != MAP_FAILED)
        munmap(pages->start, pages->count);
}

const void *executable_copy(Arena *arena, const void *bytes, size_t count) {
    Pages *pages = NEW(arena, Pages, 1);
    *pages = (Pages){MAP_FAILED, count};
    arena_defer(arena, unmap, pages);
    pages->start = mmap(NULL, count, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages->start == MAP_FAILED)
        return NULL;
    memcpy(pages->start, bytes, count);
    return mprotect(pages->start, count, PROT_READ | PROT_EXEC) == 0 ? pages->start : NULL;
}
