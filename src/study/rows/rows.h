// Turns a run's points into the rows that were asked for.
#ifndef STUDY_ROWS_ROWS_H
#define STUDY_ROWS_ROWS_H

#include "io/stream.h"
#include "study/check/check.h"
#include "study/rows/curve.h"
#include "study/rows/summary.h"

typedef struct {
    Run *run;
    const Setup *setup;
    double *y;        // interpolated
    Check *check;     // for solver.error; or NULL
    Summary *summary; // NULL if no column is one

    Stream *out;
    // In a sweep, the cells that start each row. A row then ends in a status, which is not known
    // until the next row comes or the run ends.
    const Text *prefix;
    bool awaits_status;
    double written_t;       // of the last row
    uint64_t written_point; // the last that was a row, by the run's count

    Grid grid;
    size_t index;     // of the next row by time
    double next_time; // multiplied by the direction of integration; infinite when none is left

    CurveSampler curve; // made on first use
    double last_t;      // of the point before the run's present one
} Rows;

void rows_create(Rows *rows, Run *run);
// Leaves the line open, for a sweep to add to.
void rows_write_names(const Compiled *compiled, Stream *out);

void rows_begin(Rows *rows, Stream *out, const Text *prefix);
// The Reader: writes the rows that the run's point has made known.
bool rows_read(void *context);
// One of these three ends the rows. The last row may itself fail the run, by reading a table
// outside its range. `word` names the cause in a sweep's status column.
void rows_finish(Rows *rows);
void rows_fail(Rows *rows, const char *word);
void rows_abandon(Rows *rows);
// The only row of a run that was integrated elsewhere.
void rows_write_result(Rows *rows, const double *y);

#endif
