// Finds where a helper that is summarised has a jump or a kink, so that no piece straddles one.
#ifndef STUDY_RUN_BREAK_SEARCH_H
#define STUDY_RUN_BREAK_SEARCH_H

#include "study/run/piece.h"

typedef struct {
    Piece *piece;
    bool *is_resting;     // by break: its g is mere noise on the piece
    double before, after; // the last one found lies between these, which are next to each other
} BreakSearch;

void break_search_create(BreakSearch *search, Piece *piece);
// Whether the piece holds a break; if so, locates one. `step` is the length of the piece's step.
bool break_search_find(BreakSearch *search, double step);
// Raises the piece's noise if the break just found looks like mere rounding.
void break_search_suspect_rounding(const BreakSearch *search);

// The error that the fit of a break's g may have and still show whether it is crossed. `i` is its
// place in a sample.
double break_allowance(const Piece *piece, size_t i, Spread g);

#endif
