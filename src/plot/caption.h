// The conditions of curves, in few words.
#ifndef PLOT_CAPTION_H
#define PLOT_CAPTION_H

#include "plot/curve.h"

// For each curve a text such as "gamma = 0.2552, method = be", or "". Numbers are rounded, but
// never so far that two that differ read the same.
const char *const *condition_captions(Arena *arena, Curves curves);

#endif
