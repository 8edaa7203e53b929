#include "base/grid.h"

#include "base/numeric.h"

#include <stdio.h>
#include <stdlib.h>

// A double holds 10^0 to 10^22 exactly, and keeps any decimal of up to 15 digits.
enum { EXACT_POWERS_OF_TEN = 23 };
#define SHORT_DECIMAL 1e15

Grid grid_create(double start, double spacing) {
    double power = 1;
    for (int i = 0; i < EXACT_POWERS_OF_TEN; i++) {
        double a = rint(start * power), b = rint(spacing * power);
        if (fabs(a) >= 0x1p52 || fabs(b) >= SHORT_DECIMAL)
            break;
        if (a / power == start && b / power == spacing)
            return (Grid){start, spacing, a, b, power};
        power *= 10;
    }
    return (Grid){.start = start, .spacing = spacing};
}

static double linear_at(double first, double last, double i, double intervals) {
    // Only to write both ends over one power of ten: this grid's spacing is the last value.
    Grid ends = grid_create(first, last);
    double largest = larger(larger(fabs(ends.whole_start), fabs(ends.whole_spacing)), 1);
    if (ends.power > 0 && largest * intervals < 0x1p53)
        return (ends.whole_start * (intervals - i) + ends.whole_spacing * i) /
               (intervals * ends.power);
    return first + (last / intervals - first / intervals) * i;
}

// Logarithms cost the last digits; where a much shorter decimal is that near, it was meant.
static double geometric_at(double first, double last, double i, double intervals) {
    double low = log10(fabs(first)), high = log10(fabs(last));
    double value = copysign(pow(10, low + (high - low) * i / intervals), first);
    char text[32];
    snprintf(text, sizeof text, "%.9e", value);
    double shorter = strtod(text, NULL);
    return fabs(shorter - value) <= 1e-14 * fabs(value) ? shorter : value;
}

double series_at(const Series *series, size_t index) {
    if (series->kind == SERIES_LISTED)
        return series->listed[index];
    if (index == 0 || index == series->count - 1)
        return index == 0 ? series->first : series->last;
    return (series->kind == SERIES_LINEAR ? linear_at : geometric_at)(
        series->first, series->last, (double)index, (double)(series->count - 1));
}
