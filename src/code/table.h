// A function given by rows: a polynomial on each piece between two knots.
//
// Pieces are numbered from 0, and each includes its left knot. Outside the rows:
//
//     OUTSIDE_HOLD    pieces -1 and `pieces` are constant, at the first and the last value
//     OUTSIDE_ERROR   the same, but they are only `slack` wide; the piece beyond each is NaN
//     OUTSIDE_REPEAT  the numbers go on in both directions
//
// The number of the piece is a step function of x, so the solver treats it as any other switch.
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
    const void *origin; // what it was made from, for its maker to recognise it by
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

// x must never fall. Two rows at the same x make a jump; three are not allowed. With `y` NULL, the
// table has only knots.
Table *table_create(Arena *arena, const char *name, Between between, Outside outside,
                    const double *x, const double *y, size_t rows);

double table_piece(const Table *table, double x);
// Where a piece begins; infinite past the outermost.
double table_knot(const Table *table, double piece);
// The polynomial of this piece at x, even if x lies outside it. NaN on a piece that is an error.
double table_value(const Table *table, double x, double piece);
double table_slope(const Table *table, double x, double piece);
// Whether two pieces are neighbours with no jump between them.
bool table_is_continuous(const Table *table, double piece, double other);

// Says that the table is read at x, outside its rows.
void table_describe_outside(const Table *table, double x, char *text, size_t size);

#endif
