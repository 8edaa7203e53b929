// A sweep's columns are run, the axes, the results and status. Nothing marks where the axes end, so
// that is worked out from the rows.
#include "plot/survey.h"

#include "base/numeric.h"
#include "plot/scale.h"

bool starts_run(RunTracker *tracker, const Sheet *sheet) {
    if (tracker->number.items && strcmp(tracker->number.items, sheet_cell(sheet, 0)) == 0)
        return false;
    tracker->number.count = 0;
    text_add(sheet->reader.arena, &tracker->number, sheet_cell(sheet, 0));
    return true;
}

// The first column after `run` in which the row differs from `previous`, which then takes its
// cells. `end` if there is none before that.
static size_t first_change(const Sheet *sheet, Text *previous, size_t end) {
    size_t first = end;
    for (size_t i = 1; i < end; i++) {
        if (previous[i].items && strcmp(previous[i].items, sheet_cell(sheet, i)) == 0)
            continue;
        first = size_min(first, i);
        previous[i].count = 0;
        text_add(sheet->reader.arena, &previous[i], sheet_cell(sheet, i));
    }
    return first;
}

// An axis does not change within a run, and comes before t. Without a t, or if the results too may
// come before it, the axes are the fewest columns that tell each run from the one before, since the
// last axis varies fastest.
static void find_runs(Sheet *sheet, Survey *survey) {
    const size_t end = size_min(sheet->time, survey->status);
    size_t steady_end = end, telling_end = 1, last_failed_run = 0;
    Text *previous = NEW(sheet->reader.arena, Text, end);
    const char *first_time = NULL;
    survey->has_one_time = sheet->time != NOT_FOUND;
    for (RunTracker tracker = {0}; csv_next(&sheet->reader);) {
        const size_t change = first_change(sheet, previous, end);
        if (!starts_run(&tracker, sheet)) {
            survey->has_long_runs = true;
            steady_end = size_min(steady_end, change);
        } else if (survey->runs++ > 0 && change < end) {
            telling_end = size_max(telling_end, change + 1);
        }
        if (row_has_failed(survey, sheet)) {
            survey->failed_runs += last_failed_run != survey->runs;
            last_failed_run = survey->runs;
        } else if (survey->has_one_time) {
            const char *time = sheet_cell(sheet, sheet->time);
            first_time =
                first_time ? first_time : arena_text(sheet->reader.arena, time, strlen(time));
            survey->has_one_time = strcmp(time, first_time) == 0;
        }
    }
    const bool is_end_clear =
        end + 1 < survey->status || (end == sheet->time && survey->has_long_runs);
    survey->first_result = is_end_clear ? steady_end : size_min(steady_end, telling_end);
}

typedef struct {
    Numbers numbers;
    Map texts;
} AxisValues;

static void find_axes(Sheet *sheet, Survey *survey) {
    Arena *arena = sheet->reader.arena;
    AxisValues *values = NEW(arena, AxisValues, survey->first_result);
    for (RunTracker tracker = {0}; csv_next(&sheet->reader);) {
        if (!starts_run(&tracker, sheet))
            continue;
        for (size_t i = 1; i < survey->first_result; i++) {
            const char *text = sheet_cell(sheet, i);
            double number;
            if (csv_cell_number(&sheet->reader, i, &number))
                PUSH(arena, values[i].numbers, number);
            else if (!map_has(&values[i].texts, text, strlen(text)))
                map_add(arena, &values[i].texts, arena_text(arena, text, strlen(text)), 0);
        }
    }
    for (size_t i = 1; i < survey->first_result; i++) {
        keep_distinct(&values[i].numbers);
        const SweptColumn axis = {i, values[i].numbers.count + values[i].texts.count,
                                  values[i].texts.count == 0, suits_log_scale(values[i].numbers)};
        if (axis.count > 1)
            PUSH(arena, survey->axes, axis);
    }
}

Survey sweep_survey(const Sheet *sheet) {
    Survey survey = {.status = sheet_find(sheet, "status")};
    if (sheet_find(sheet, "run") != 0 || survey.status == NOT_FOUND)
        return survey;
    Sheet again;
    sheet_open(sheet->reader.arena, &again, sheet->reader.source);
    find_runs(&again, &survey);
    sheet_open(sheet->reader.arena, &again, sheet->reader.source);
    find_axes(&again, &survey);
    return survey;
}

const SweptColumn *survey_axis(const Survey *survey, size_t column) {
    for (size_t i = 0; i < survey->axes.count; i++)
        if (survey->axes.items[i].column == column)
            return &survey->axes.items[i];
    return NULL;
}
