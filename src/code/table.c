#include "code/table.h"

#include "base/numeric.h"

#include <gsl/gsl_interp.h>
#include <stdio.h>

// A state that settles on an end of a table may overshoot it by about the tolerance. So reading
// outside by this fraction of the table's width is no error.
#define SLACK 1e-9
#define MOST_PIECES 0x1p52 // not far beyond, a double cannot tell a piece from the next

static void free_interp(void *interp) {
    gsl_interp_free(interp);
}

// Turns the linear pieces between two jumps into Steffen's spline, which is monotonic on each.
static void fit_spline(Arena *arena, Cubic *cubics, const double *x, const double *y, size_t rows) {
    if (rows < gsl_interp_type_min_size(gsl_interp_steffen))
        return;
    Arena *scratch = arena_child(arena);
    gsl_interp *spline = gsl_interp_alloc(gsl_interp_steffen, rows);
    if (!spline)
        fail_system(arena, "out of memory for a table");
    arena_defer(scratch, free_interp, spline);
    gsl_interp_init(spline, x, y, rows);
    double left = gsl_interp_eval_deriv(spline, x, y, x[0], NULL);
    for (size_t i = 0; i + 1 < rows; i++) {
        const double right = gsl_interp_eval_deriv(spline, x, y, x[i + 1], NULL),
                     width = x[i + 1] - x[i], chord = cubics[i].b;
        cubics[i] = (Cubic){y[i], left, (3 * chord - 2 * left - right) / width,
                            (left + right - 2 * chord) / width / width};
        left = right;
    }
    arena_destroy(scratch);
}

static void fit(Arena *arena, Table *table, const double *x, const double *y, size_t rows) {
    Cubic *cubics = NEW(arena, Cubic, table->pieces + 1);
    bool *jumps = NEW(arena, bool, table->pieces + 1);
    const bool is_stepwise = table->between == BETWEEN_HOLD;
    table->first_y = table->least = table->most = y[0];
    for (size_t row = 0, knot = 0, first_row = 0; row < rows; row++) {
        const bool ends_stretch = row + 1 == rows || x[row + 1] == x[row];
        table->least = smaller(y[row], table->least);
        table->most = larger(y[row], table->most);
        jumps[knot] |= row > 0 && y[row] != y[row - 1] && (is_stepwise || row == first_row);
        cubics[knot].y = y[row];
        if (!ends_stretch) {
            cubics[knot++].b = is_stepwise ? 0 : (y[row + 1] - y[row]) / (x[row + 1] - x[row]);
            continue;
        }
        if (table->between == BETWEEN_CUBIC)
            fit_spline(arena, cubics + knot - (row - first_row), x + first_row, y + first_row,
                       row - first_row + 1);
        first_row = row + 1;
    }
    if (table->outside == OUTSIDE_REPEAT)
        jumps[0] |= jumps[table->pieces] || y[0] != y[rows - 1];
    for (size_t knot = 0; knot <= table->pieces; knot++)
        table->has_jumps |= jumps[knot];
    table->cubics = cubics;
    table->jumps = jumps;
}

Table *table_create(Arena *arena, const char *name, Between between, Outside outside,
                    const double *x, const double *y, size_t rows) {
    Table *table = NEW(arena, Table, 1);
    double *knots = NEW(arena, double, rows);
    size_t count = 0;
    for (size_t row = 0; row < rows; row++)
        if (row == 0 || x[row] > x[row - 1])
            knots[count++] = x[row];
    *table = (Table){.name = name,
                     .between = between,
                     .outside = outside,
                     .pieces = count - 1,
                     .knots = knots,
                     .slack = SLACK * (x[rows - 1] - x[0]) + 2 * rounding_of(x[0], x[rows - 1]) +
                              DBL_MIN};
    if (y)
        fit(arena, table, x, y, rows);
    return table;
}

static double width_of(const Table *table) {
    return table->knots[table->pieces] - table->knots[0];
}

// The piece of an x from the first knot up to, but not at, the last. Rows are often evenly spaced,
// so the bisection starts from the piece that even spacing would give.
static size_t search(const Table *table, double x) {
    const double *knots = table->knots, pieces = (double)table->pieces;
    const size_t guess = (size_t)clamp((x - knots[0]) / width_of(table) * pieces, 0, pieces - 1);
    size_t low = 0, high = table->pieces;
    for (size_t i = guess; i <= guess + 1; i++) {
        if (knots[i] <= x)
            low = i;
        else
            high = size_min(i, high);
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(knots[middle] <= x ? &low : &high) = middle;
    }
    return size_min(low, table->pieces - 1);
}

// For a repeating table: returns which piece of the first period this one repeats, and sets `knot`
// to where this one begins.
static size_t wrap_piece(const Table *table, double piece, double *knot) {
    const double pieces = (double)table->pieces, cycle = floor(piece / pieces);
    const size_t own = (size_t)clamp(piece - cycle * pieces, 0, pieces - 1);
    *knot = table->knots[own] + cycle * width_of(table);
    return own;
}

double table_knot(const Table *table, double piece) {
    const double pieces = (double)table->pieces,
                 margin = table->outside == OUTSIDE_ERROR ? table->slack : INFINITY;
    if (piece >= 0 && piece <= pieces && (piece < pieces || table->outside != OUTSIDE_REPEAT))
        return table->knots[(size_t)piece];
    if (table->outside == OUTSIDE_REPEAT) {
        double knot;
        wrap_piece(table, piece, &knot);
        return knot;
    }
    if (piece < 0)
        return piece < -1 ? -INFINITY : table->knots[0] - margin;
    return piece > pieces + 1 ? INFINITY : table->knots[table->pieces] + margin;
}

double table_piece(const Table *table, double x) {
    const double first = table->knots[0], pieces = (double)table->pieces;
    if (x >= first && x < table->knots[table->pieces])
        return (double)search(table, x);
    if (table->outside != OUTSIDE_REPEAT) {
        const bool is_error = table->outside == OUTSIDE_ERROR &&
                              (x < table_knot(table, -1) || x >= table_knot(table, pieces + 1));
        return x < first ? -1 - is_error : isnan(x) ? x : pieces + is_error;
    }
    const double cycle = floor((x - first) / width_of(table));
    if (!(fabs(cycle * pieces) < MOST_PIECES))
        return NAN;
    const double piece = cycle * pieces + (double)search(table, x - cycle * width_of(table));
    // Shifting x by whole periods may round it across a knot, so check against table_knot.
    return piece + (x >= table_knot(table, piece + 1)) - (x < table_knot(table, piece));
}

// A piece's polynomial, and in `s` how far x is past its knot. NaN there if it has no value.
static Cubic cubic_of(const Table *table, double x, double piece, double *s) {
    const double pieces = (double)table->pieces;
    if (piece >= 0 && piece < pieces) {
        *s = x - table->knots[(size_t)piece];
        return table->cubics[(size_t)piece];
    }
    if (table->outside == OUTSIDE_REPEAT) {
        const size_t own = wrap_piece(table, piece, s);
        *s = x - *s;
        return table->cubics[own];
    }
    *s = (piece == -1 || piece == pieces) && !isnan(x) ? 0 : NAN;
    return piece < 0 ? (Cubic){.y = table->first_y} : table->cubics[table->pieces];
}

double table_value(const Table *table, double x, double piece) {
    double s;
    const Cubic p = cubic_of(table, x, piece, &s);
    return p.y + s * (p.b + s * (p.c + s * p.d));
}

double table_slope(const Table *table, double x, double piece) {
    double s;
    const Cubic p = cubic_of(table, x, piece, &s);
    return p.b + s * (2 * p.c + s * 3 * p.d);
}

bool table_is_continuous(const Table *table, double piece, double other) {
    if (fabs(piece - other) != 1 ||
        isnan(table_value(table, 0, piece) + table_value(table, 0, other)))
        return false;
    const double right = larger(piece, other);
    return !table->jumps[table->outside == OUTSIDE_REPEAT ? wrap_piece(table, right, &(double){0})
                                                          : (size_t)right];
}

void table_describe_outside(const Table *table, double x, char *text, size_t size) {
    snprintf(text, size, "the table '%.40s' is read at %.12g, outside its rows from %.12g to %.12g",
             table->name, x, table->knots[0], table->knots[table->pieces]);
}
