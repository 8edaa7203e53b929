// Memory that the processor can run. It is never writable and executable at once.
#ifndef BASE_EXECUTABLE_H
#define BASE_EXECUTABLE_H

#include "base/arena.h"

// A copy that lasts as long as the arena; NULL if the system refuses.
const void *executable_copy(Arena *arena, const void *bytes, size_t count);

#endif
