// The error of one state over a run, in constant memory: how long it was of each size, and when it
// first was. Sizes are counted in octaves, down from the largest so far.
#ifndef STUDY_CHECK_ERROR_RECORD_H
#define STUDY_CHECK_ERROR_RECORD_H

#include <stdbool.h>

enum { OCTAVES_RECORDED = 32 };

typedef struct {
    double duration, largest; // of the errors in this octave
    double first_elapsed;     // when one was first at least this large; valid once it has been
} Octave;

// Zeroed, it is empty.
typedef struct {
    int top; // the exponent of the first octave. The last takes in all smaller errors
    bool has_errors;
    Octave octave[OCTAVES_RECORDED];
} ErrorRecord;

void record_add(ErrorRecord *record, double error, double elapsed, double duration);
// The largest error, but for the worst that together last this long.
double record_largest_but(const ErrorRecord *record, double duration);
// When the error first came within an octave of `threshold`; infinite if it never did.
double record_first_reached(const ErrorRecord *record, double threshold);

#endif
