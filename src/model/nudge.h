// The limit of a constant formula that comes out as 0/0, from its values when the named numbers in
// it are moved a little. Such a formula never reaches the graph, where code/limit.h would serve.
#ifndef MODEL_NUDGE_H
#define MODEL_NUDGE_H

#include "language/syntax.h"

typedef struct {
    double size; // 0 for none
    int direction;
} Nudge;

enum { NUDGES = 8 };

// One of the NUDGES.
Nudge nudge_number(int i);
// The value of a name with these subscripts, moved.
double nudged(Nudge nudge, const Expr *name, const int subscript[MAX_RANK], double value);
// From the formula's value under each nudge. NaN if they do not close in on one.
double nudged_limit(const double values[NUDGES]);

#endif
