// The axes and runs of a sweep, as far as its CSV shows them.
#ifndef PLOT_SURVEY_H
#define PLOT_SURVEY_H

#include "plot/sheet.h"

#include <strings.h>

typedef struct {
    size_t column;
    size_t count; // of its values
    bool is_numeric, suits_log_scale;
} SweptColumn;

typedef struct {
    size_t runs, failed_runs;    // 0 if this is not a sweep
    size_t first_result, status; // columns
    LIST(SweptColumn) axes;      // those with more than one value
    bool has_long_runs;          // with more than one row
    bool has_one_time;           // the same in every row
} Survey;

// Reads the sheet's file anew, so the sheet stays where it is.
Survey sweep_survey(const Sheet *sheet);

// The axis in this column, or NULL.
const SweptColumn *survey_axis(const Survey *survey, size_t column);

// Follows a sweep's rows from one run to the next.
typedef struct {
    Text number;
} RunTracker;

// Whether the sheet's current row is the first of a run.
bool starts_run(RunTracker *tracker, const Sheet *sheet);

static inline bool row_has_failed(const Survey *survey, const Sheet *sheet) {
    return survey->runs > 0 && strcasecmp(sheet_cell(sheet, survey->status), "ok") != 0;
}

#endif
