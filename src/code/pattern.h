// Which entries of a square matrix can be other than zero.
#ifndef CODE_PATTERN_H
#define CODE_PATTERN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The entries go row by row; the columns of a row ascend.
typedef struct {
    size_t size;
    const uint32_t *row_start; // size + 1 of them
    const uint32_t *column;
    const bool *algebraic; // by row: whether it is a constraint, and not a rate. NULL if none is
} Pattern;

static inline bool row_is_algebraic(const Pattern *pattern, size_t row) {
    return pattern->algebraic && pattern->algebraic[row];
}

static inline void pattern_clear_row(const Pattern *pattern, double *entries, size_t row) {
    for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++)
        entries[e] = 0;
}

static inline size_t pattern_entries(const Pattern *pattern) {
    return pattern->row_start[pattern->size];
}

#endif
