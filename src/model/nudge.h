// The limit of a constant formula that comes out as 0/0, from its values when the named numbers in
// it are moved a little. Such a formula never reaches the graph, where code/limit.h would serve.
#ifndef MODEL_NUDGE_H
#define MODEL_NUDGE_H

typedef struct {
    double size; // 0 for none
    int direction;
} Nudge;

enum { NUDGES = 8 };

Nudge nudge_number(int i);
double nudged(Nudge nudge, const char *name, double value);
// From the formula's value under each nudge. NaN if they do not close in on one.
double nudged_limit(const double values[NUDGES]);

#endif
