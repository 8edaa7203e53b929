// A helper is expanded by recursion into those that it uses, and a long chain written last link
// first would overflow the stack. So a link that lies too deep is postponed: the attempt is given
// up, that link is expanded from the top, and the attempt is made again.
#ifndef MODEL_CHAINS_H
#define MODEL_CHAINS_H

#include "model/expand.h"

// As expand_element, for a helper in a graph at the end of however long a chain.
void expand_helper(Expander *x, uint32_t id);

#endif
