// How large a model may be. docs/limits.md states these; each is refused before it is reached.
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

// The fuzzers shrink the large limits, so as to reach them many times a second.
#ifndef LIMITS_DIVISOR
#define LIMITS_DIVISOR 1
#endif

enum {
    MAX_INDEX = 1000000000,
    MAX_NAME_LENGTH = 200,
    MAX_ORDER_OF_EQUATION = 16,
    MAX_ARGUMENTS = 32, // of a user's function
    MAX_NESTING = 256,  // of brackets and signs in one expression
    MAX_DEPTH = 6000,   // of operations, through functions and constants
    MAX_TABLES = 250,

    MAX_TABLE_ROWS = 5000000 / LIMITS_DIVISOR,
    MAX_STATES = 2000000 / LIMITS_DIVISOR,
    MAX_ELEMENTS = 8000000 / LIMITS_DIVISOR,    // states and helpers together
    MAX_INLINED = 1000000 / LIMITS_DIVISOR,     // operations that calls add to one expression
    MAX_EXPANSION = 200000000 / LIMITS_DIVISOR, // terms visited while expanding ranges and sums
    MAX_NODES = 50000000 / LIMITS_DIVISOR,      // distinct operations, the Jacobian's included
    MAX_PARTIALS = 60000000 / LIMITS_DIVISOR,   // derivatives of all operations by all states
};

#endif
