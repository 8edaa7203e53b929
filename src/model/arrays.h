// Lays out the elements of the arrays, whose ranges need the constants.
#ifndef MODEL_ARRAYS_H
#define MODEL_ARRAYS_H

#include "model/expander.h"

// Call after layout_begin. It also numbers the states.
void layout_complete(Arena *arena, Layout *layout, Expander *constants);

#endif
