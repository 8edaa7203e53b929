// How large a model may be. docs/limits.md states these; each is refused before it is reached.
#ifndef MODEL_LIMITS_H
#define MODEL_LIMITS_H

enum {
    MAX_STATES = 2000000,
    MAX_ELEMENTS = 8000000, // states and helpers together, and places in one array
    MAX_INDEX = 1000000000,
    MAX_NAME_LENGTH = 200,
    MAX_ORDER_OF_EQUATION = 16,
    MAX_ARGUMENTS = 32,        // of a user's function
    MAX_NESTING = 256,         // of brackets and signs in one expression
    MAX_DEPTH = 6000,          // of operations, through helpers that are defined further on
    MAX_INLINED = 1000000,     // operations that calls of functions add to one expression
    MAX_EXPANSION = 200000000, // terms visited while expanding ranges and sums
    MAX_NODES = 50000000,      // distinct operations, the Jacobian's included
    MAX_PARTIALS = 60000000,   // derivatives of all operations by all states
};

#endif
