// The axes of a sweep, and the config of each of its runs.
#ifndef PROBLEM_AXES_H
#define PROBLEM_AXES_H

#include "problem/problem.h"

#define MAX_RUNS 1e12

// One key that varies. The columns of a points file are axes that move together.
typedef struct {
    KeyId key;
    const char *member;
    Place place;
    int layer;
    const char *heading;
    Value *given;    // a list or a series, as written; NULL for a column of points
    Series numbers;  // how many values there are; and those that `values` lacks
    Value **values;  // NULL, or NULL in places, where the value is a plain number
    uint32_t *cells; // for a column of points: each value's offset in the file
    uint64_t stride; // how many runs in a row have the same value
} Axis;

typedef struct {
    LIST(Axis) axes;
    uint64_t runs;
} Axes;

// Finds the axes, applies all else on the command line to `config`, and reads the problem.
// `points` may be NULL.
Problem *axes_read(Axes *axes, Config *config, const Override *overrides, size_t count,
                   const Source *points);
// Evaluates the series, whose ends may depend on the parameters of the first run, and counts.
void axes_count(Axes *axes, const Problem *problem);

bool key_can_vary(KeyId key);

// A single number of atol is its member *.
static inline const char *axis_member(const Axis *axis) {
    return axis->key == KEY_ATOL && !axis->member ? "*" : axis->member;
}

static inline size_t axis_index(const Axis *axis, uint64_t run) {
    return (size_t)(run / axis->stride % axis->numbers.count);
}

// A private copy of the config, which can be turned to any run.
typedef struct {
    const Axes *axes;
    Config *config;
    Setting **settings; // by axis
    Value *numbers;     // by axis: where a plain number is kept
    size_t *indices;    // by axis: of the value in force
} Cursor;

void cursor_create(Arena *arena, Cursor *cursor, const Axes *axes, const Config *config);
// Runs count from 0 here.
void cursor_seek(Cursor *cursor, uint64_t run);

// In points.c.

// Adds an axis for each column. `config` has the rest of the command line applied.
void points_read(Axes *axes, Config *config, const Source *points);
void points_prepare(Problem *problem, const Axis *axis);

#endif
