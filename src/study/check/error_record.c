#include "study/check/error_record.h"

#include "base/numeric.h"

enum { LAST = OCTAVES_RECORDED - 1 };

static void raise_top(ErrorRecord *record, int exponent, double elapsed) {
    const int shift = record->has_errors && exponent - record->top < OCTAVES_RECORDED
                          ? exponent - record->top
                          : OCTAVES_RECORDED;
    Octave rest = {.first_elapsed = elapsed};
    for (int i = shift > LAST ? 0 : LAST - shift; record->has_errors && i <= LAST; i++)
        rest = (Octave){
            rest.duration + record->octave[i].duration,
            larger(rest.largest, record->octave[i].largest),
            shift > LAST ? elapsed : smaller(record->octave[LAST - shift].first_elapsed, elapsed)};
    for (int i = LAST - 1; i >= 0; i--)
        record->octave[i] =
            i >= shift ? record->octave[i - shift] : (Octave){.first_elapsed = elapsed};
    record->octave[LAST] = rest;
    record->top = exponent;
    record->has_errors = true;
}

void record_add(ErrorRecord *record, double error, double elapsed, double duration) {
    if (error == 0)
        return;
    const int exponent = ilogb(smaller(error, DBL_MAX));
    if (!record->has_errors || exponent > record->top)
        raise_top(record, exponent, elapsed);
    Octave *octave = &record->octave[record->top - exponent < LAST ? record->top - exponent : LAST];
    octave->duration += duration;
    octave->largest = larger(error, octave->largest);
}

double record_largest_but(const ErrorRecord *record, double duration) {
    for (int i = 0; record->has_errors && i <= LAST; i++)
        if ((duration -= record->octave[i].duration) < 0)
            return record->octave[i].largest;
    return 0;
}

double record_first_reached(const ErrorRecord *record, double threshold) {
    const int below_top = record->has_errors ? record->top - ilogb(larger(threshold, DBL_MIN)) : -1;
    return below_top < 0 ? INFINITY
                         : record->octave[below_top < LAST ? below_top : LAST].first_elapsed;
}
