// Doubles as text, in the layout of Python's repr without a trailing ".0".
#ifndef OUTPUT_NUMBER_H
#define OUTPUT_NUMBER_H

// The most that number_write touches; the text itself is at most 24 characters.
enum { NUMBER_ROOM = 32, ALL_DIGITS = 17 };

// Writes the fewest digits that read back as `x`, rounded to `digits` if there are more. Returns
// the end of the text, which is not terminated.
char *number_write(char *out, double x, int digits);

// The same as a string that lasts to the end of the enclosing block.
#define NUMBER_TEXT(x) number_text((char[NUMBER_ROOM]){0}, x)

static inline const char *number_text(char *out, double x) {
    *number_write(out, x, ALL_DIGITS) = '\0';
    return out;
}

#endif
