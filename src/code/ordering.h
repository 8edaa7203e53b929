// Renumbers the states so that coupled ones are close, which makes the Jacobian's band narrow.
#ifndef CODE_ORDERING_H
#define CODE_ORDERING_H

#include "base/arena.h"
#include "code/pattern.h"

// Each state's place in the reverse Cuthill-McKee order: breadth first from a far end, reversed.
uint32_t *narrow_ordering(Arena *arena, const Pattern *pattern);

#endif
