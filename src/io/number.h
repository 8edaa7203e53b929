// Doubles as text, in the layout of Python's repr without a trailing ".0".
#ifndef IO_NUMBER_H
#define IO_NUMBER_H

#include <stddef.h>

// The room is the most that writing one number touches; its text is at most 24 characters.
enum { NUMBER_ROOM = 40, NUMBERS_AT_ONCE = 6, ALL_DIGITS = 17 };

// Writes up to NUMBERS_AT_ONCE numbers, each followed by a comma, and returns the end. Each has
// the fewest digits that read back as it, rounded to `digits` if there are more.
char *numbers_write(char *out, const double *x, size_t count, int digits);

// One number as a string that lasts to the end of the enclosing block.
#define NUMBER_TEXT(x) number_text((char[NUMBER_ROOM]){0}, x)

static inline const char *number_text(char *out, double x) {
    numbers_write(out, &x, 1, ALL_DIGITS)[-1] = '\0';
    return out;
}

#endif
