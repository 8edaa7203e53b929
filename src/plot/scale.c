#include "plot/scale.h"

#include "base/numeric.h"

#include <stdlib.h>

// Over less than a decade, a log scale has hardly a tick to read it by.
#define LEAST_LOG_RANGE 10
// Values that differ by less than this share differ by rounding, and gnuplot cannot place ticks
// between them.
#define FLAT 1e-14
// Over a smaller share of the values than this, ticks would read alike in their six digits.
#define NARROW 1e-4

void scale_cover(Scale *scale, double low, double high, double margin) {
    const double from = scale_position(scale, low), to = scale_position(scale, high);
    const bool is_flat = high - low <= FLAT * fabs(low) + DBL_MIN;
    const double room = !is_flat                            ? margin * to - margin * from
                        : scale->log || fabs(low) < DBL_MIN ? 1
                                                            : fabs(low) / 2;
    scale->low = room > 0 ? scale_value(scale, from - room) : low;
    scale->high = room > 0 ? smaller(scale_value(scale, to + room), 2 * LARGEST_DRAWN) : high;
    if (scale->log) // whose margin can underflow
        scale->low = larger(scale->low, DBL_MIN);
}

double scale_origin(const Scale *scale) {
    const double range = scale->high - scale->low, unit = pow(10, ceil(log10(range)));
    return range < NARROW * fabs(scale->low) ? round((scale->low + range / 2) / unit) * unit : 0;
}

int by_leading_number(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

void keep_distinct(Numbers *numbers) {
    if (numbers->count == 0)
        return;
    qsort(numbers->items, numbers->count, sizeof(double), by_leading_number);
    size_t kept = 1;
    for (size_t i = 1; i < numbers->count; i++)
        if (numbers->items[i] != numbers->items[kept - 1])
            numbers->items[kept++] = numbers->items[i];
    numbers->count = kept;
}

bool suits_log_scale(Numbers values) {
    if (values.count < 3)
        return false;
    const size_t last = values.count - 1, middle = last / 2;
    const double low = values.items[0], high = values.items[last], value = values.items[middle],
                 even = (double)middle / (double)last;
    return low > 0 && high >= LEAST_LOG_RANGE * low &&
           fabs(log(value / low) / log(high / low) - even) <
               fabs((value - low) / (high - low) - even);
}
