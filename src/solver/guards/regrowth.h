// Between two waves of an epidemic the infected may fall to 1e-20, far below atol, and yet their
// number decides when the next wave comes. Among the states that have become small, this finds the
// sets that can feed themselves like that, so that tolerance.c can keep them accurate.
#ifndef SOLVER_GUARDS_REGROWTH_H
#define SOLVER_GUARDS_REGROWTH_H

#include "solver/guards/signs.h"

#define NO_SET UINT32_MAX

enum { REGROWTH_ROOM = 3 }; // numbers for each state

// Gives each state of such a set the number of one of its members, and the others NO_SET.
void regrowth_find_sets(Formulas *f, Signs *signs, const Workspace *w, const bool *is_small,
                        uint32_t *set_of, uint32_t *room);

#endif
