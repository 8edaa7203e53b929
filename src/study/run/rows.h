// Turns a trajectory's points into the rows that were asked for.
#ifndef STUDY_RUN_ROWS_H
#define STUDY_RUN_ROWS_H

#include "io/stream.h"
#include "model/evaluator.h"
#include "model/fault.h"
#include "problem/setup.h"
#include "study/check/check.h"
#include "study/run/curve.h"
#include "study/run/summary.h"

typedef struct {
    const Setup *setup;
    Evaluator *evaluator;
    Trajectory *trajectory;
    double *y;        // interpolated
    Check *check;     // for solver.error; or NULL
    Summary *summary; // NULL if no column is one

    Stream *out;
    // In a sweep, the cells that start each row. A row then ends in a status, which is not known
    // until the next row comes or the run ends.
    const Text *prefix;
    bool awaits_status;
    bool point_written;

    Grid grid;
    size_t index;     // of the next row by time
    double next_time; // multiplied by the direction of integration; infinite when none is left

    CurveSampler curve; // made on first use
    double last_t;      // of the point before

    Fault outside; // a table read outside its rows by a column or a condition; it ends the run
} Rows;

void rows_create(Rows *rows, const Setup *setup, Evaluator *evaluator, Trajectory *trajectory);

// Leaves the line open, for a sweep to add to.
void rows_write_names(const Compiled *compiled, Stream *out);

void rows_begin(Rows *rows, Stream *out, const Text *prefix);
// Writes up to `most` of the rows that the trajectory's point has made known. Returns how many,
// or `most` if the summaries have done as much work and must be called again.
size_t rows_follow(Rows *rows, size_t most);
// `failure` is the word for its cause, or NULL.
void rows_end(Rows *rows, const char *failure);
// Closes the last row of a run that was cut short.
void rows_abandon(Rows *rows);
// The only row of a run that was integrated elsewhere.
void rows_write_result(Rows *rows, const double *y);

// Otherwise rows_follow need not be called.
static inline bool rows_need_every_point(const Rows *rows) {
    return rows->setup->rows.choice != ROWS_LAST || rows->summary;
}

// The time, multiplied by the direction, before which no point is needed.
static inline double rows_next_due(const Rows *rows) {
    return rows->summary ? -INFINITY : rows_need_every_point(rows) ? rows->next_time : INFINITY;
}

#endif
