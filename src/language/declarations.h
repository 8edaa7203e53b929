// Declares the parameters, the tables, and what the statements define.
#ifndef LANGUAGE_DECLARATIONS_H
#define LANGUAGE_DECLARATIONS_H

#include "language/equations.h"

// All parameters and tables come before the statements.
void equations_add_table(Equations *equations, const char *name, Place place);
void equations_add_parameter(Equations *equations, const char *name, Place place);
void equations_define(Equations *equations, const Source *const *sources, size_t count);

#endif
