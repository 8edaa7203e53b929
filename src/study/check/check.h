// A second, tighter run that keeps pace with the first, and notes how the two differ.
//
// The two meet an event at slightly different times, so they would differ wholly at either's own
// points. They are therefore compared midway between any two neighbouring points of either. That
// also samples a pulse which only one of them has resolved.
#ifndef STUDY_CHECK_CHECK_H
#define STUDY_CHECK_CHECK_H

#include "study/check/error_record.h"
#include "study/check/rounding_watch.h"
#include "study/check/tighten.h"
#include "study/run/run.h"

// In operations: about a tenth of a second.
#define CHECK_BUDGET 1e8
// A second run has got past a failure once it has lasted this many times as long. That allows for a
// true failure that merely comes a little later.
#define WELL_PAST 1.05

// What is known of one state. Times are elapsed since the start.
typedef struct {
    ErrorRecord errors;
    double final_error;
    double peak, first_peak; // of its size, in the second run and in the first
    double lost_at;          // when it was first wrong while below a given atol; or infinite
    bool regrew;             // after that, to well above the atol
} StateCheck;

typedef enum { CHECK_FOLLOWS, CHECK_COMPLETE, CHECK_GAVE_UP, CHECK_FAILED } CheckStage;

typedef struct {
    Setup *setup;
    Run *first, second;
    const Settings *given; // that the first run was started with
    TightSettings tight;
    size_t size; // the number of states

    CheckStage stage;
    double budget;      // in operations
    double goal;        // the second run is to get this far
    bool compares;      // on its way there
    double comparisons; // so far
    double elapsed;     // up to where the runs have been compared
    StateCheck *state;
    double *y, *truth;
    double row_error; // as last estimated

    // When the first run took a long step over a narrow feature, or over a growing mode, that the
    // second run's guards noticed; or infinite.
    double feature_at, growth_at;
    double feature_step;   // the longest such step over a feature
    uint64_t features_met; // in the guard's count
    uint64_t stiff_steps;  // of the first run: explicit, and limited by stability
    RoundingWatch rounding;
} Check;

Check *check_create(Setup *setup, Run *first);
// The first run must have been started with `given`, which must outlive the check's verdict.
void check_start(Check *check, const Settings *given, double budget);

// Call at each point of the first run, before it goes on. The second run heeds the first one's
// monitor; false if that has stopped it.
bool check_follow(Check *check);
// Call when the first run has reached its end, or has been paused for want of budget.
void check_finish(Check *check);
// The error of a row between the first run's last two points, against each state's size so far.
double check_row(Check *check, double t, const double *y);

// For a first run that has failed: whether the tighter one, made afresh, gets well past that time.
bool check_gets_past_failure(Check *check, double budget);

// Whether a state should be zero, and holds only the errors of the terms that cancel in its rate or
// constraint. Its relative error then means nothing.
bool check_is_noise(const Check *check, size_t i);
// The operations that the two runs and their comparison have taken.
double check_work(const Check *check);

#endif
