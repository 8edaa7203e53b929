// A function given by rows: a polynomial on each piece between two knots.
//
// Pieces are numbered from 0, and hold their left knot. -1 and `pieces` hold the values at the
// ends. Where reading outside is an error these two are narrow, and one more lies beyond each; in a
// table that repeats, the numbers just go on. Which piece holds is a step function of the argument,
// so the solver treats it as any other switch.
#ifndef CODE_TABLE_H
#define CODE_TABLE_H

#include "base/arena.h"

typedef enum { BETWEEN_LINEAR, BETWEEN_HOLD, BETWEEN_CUBIC } Between;
typedef enum { OUTSIDE_ERROR, OUTSIDE_HOLD, OUTSIDE_REPEAT } Outside;

typedef struct {
    double y, b, c, d; // y + b s + c s^2 + d s^3, at s past the knot
} Cubic;

typedef struct Table {
    const char *name;
    const void *origin; // for its maker to tell it from another
    Between between;
    Outside outside;
    size_t pieces;
    const double *knots; // pieces + 1 of them, rising
    const Cubic *cubics; // by knot; the last is constant. NULL if there are only knots
    const bool *jumps;   // by knot
    bool has_jumps;
    double first_y;     // before any jump at the first knot
    double least, most; // of its values
    double slack;       // reading this far outside is rounding, and no error
} Table;

// From rows whose x never falls, and is never the same three times. `y` may be NULL.
Table *table_create(Arena *arena, const char *name, Between between, Outside outside,
                    const double *x, const double *y, size_t rows);

double table_piece(const Table *table, double x);
// Where a piece begins; infinite past the outermost.
double table_knot(const Table *table, double piece);
// By the polynomial of this piece, wherever x is. NaN on a piece that is an error.
double table_value(const Table *table, double x, double piece);
double table_slope(const Table *table, double x, double piece);
// Whether two pieces are neighbours with no jump between them.
bool table_is_continuous(const Table *table, double piece, double other);

// Says that the table is read at x, outside its rows.
void table_describe_outside(const Table *table, double x, char *text, size_t size);

#endif
