// Counts and visits the indices of a statement's ranges.
#ifndef MODEL_RANGES_H
#define MODEL_RANGES_H

#include "model/expand.h"

// How many times the ranges go round; an estimate once that is past any limit.
double expand_count(Expander *x, const Ranges *ranges);
void expand_each(Expander *x, const Ranges *ranges,
                 void (*visit)(void *context, const Binding *indices, const int index[MAX_RANK]),
                 void *context);

#endif
