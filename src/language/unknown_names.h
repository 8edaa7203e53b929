// Refuses a name that nothing defines, and says what was probably meant.
#ifndef LANGUAGE_UNKNOWN_NAMES_H
#define LANGUAGE_UNKNOWN_NAMES_H

#include "language/equations.h"

noreturn void refuse_undefined_name(const Equations *equations, const Expr *expr,
                                    bool in_subscript);
noreturn void refuse_undefined_function(const Equations *equations, const Expr *call);

// Whose derivative `name` spells, as x', dxdt or xdot do that of x. NULL if it spells none.
const Symbol *derivative_spelt(const Equations *equations, Arena *arena, const char *name);

#endif
