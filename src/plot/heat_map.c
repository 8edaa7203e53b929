#include "plot/heat_map.h"

#include "base/numeric.h"

#include <stdlib.h>

// Samples that are in order, either way, keep it: an event leaves two at one time.
static void sort_samples(PlotPoints samples) {
    bool rises = true, falls = true;
    for (size_t i = 1; i < samples.count; i++) {
        rises &= samples.items[i - 1].x <= samples.items[i].x;
        falls &= samples.items[i - 1].x >= samples.items[i].x;
    }
    if (!rises && !falls)
        qsort(samples.items, samples.count, sizeof(PlotPoint), by_leading_number);
    for (size_t i = 0; !rises && falls && i < samples.count / 2; i++) {
        const PlotPoint first = samples.items[i];
        samples.items[i] = samples.items[samples.count - 1 - i];
        samples.items[samples.count - 1 - i] = first;
    }
}

// The outermost cells reach as far out as they do in.
static void fit_cells(Scale *scale, Numbers centres) {
    const size_t last = centres.count - 1;
    scale_cover(scale, centres.items[0], centres.items[last], 0);
    if (last == 0)
        return;
    scale->low = scale_value(scale, 1.5 * scale_position(scale, centres.items[0]) -
                                        0.5 * scale_position(scale, centres.items[1]));
    scale->high = scale_value(scale, 1.5 * scale_position(scale, centres.items[last]) -
                                         0.5 * scale_position(scale, centres.items[last - 1]));
}

void heat_map_complete(Arena *arena, HeatMap *map, Figure *figure) {
    Scale *colour = &figure->colour;
    size_t sample_count = 0;
    for (size_t i = 0; i < map->bands.count; i++)
        sample_count += map->bands.items[i].samples.count;
    map->is_along_time &= sample_count >= 2 * map->bands.count; // or there is nothing between them
    colour->low = INFINITY;
    colour->high = -INFINITY;
    qsort(map->bands.items, map->bands.count, sizeof(Band), by_leading_number);
    for (const Band *band = map->bands.items; band < map->bands.items + map->bands.count; band++) {
        sort_samples(band->samples);
        PUSH(arena, map->ys, band->y);
        for (size_t i = 0; i < band->samples.count; i++) {
            colour->low = smaller(band->samples.items[i].y, colour->low);
            colour->high = larger(band->samples.items[i].y, colour->high);
            if (!map->is_along_time || i == 0 || i + 1 == band->samples.count)
                PUSH(arena, map->xs, band->samples.items[i].x);
        }
    }
    keep_distinct(&map->xs);
    map->is_along_time &= map->xs.count > 1;
    fit_cells(&figure->y, map->ys);
    fit_cells(&figure->x, map->xs);
    if (map->is_along_time)
        scale_cover(&figure->x, map->xs.items[0], map->xs.items[map->xs.count - 1], 0);
    scale_cover(colour, colour->low, colour->high, 0);
    figure->heat_map = map;
    figure->has_colour_bar = true;
}

static double value_at_fraction(const Scale *scale, double fraction) {
    return scale_value(scale, (1 - fraction) * scale_position(scale, scale->low) +
                                  fraction * scale_position(scale, scale->high));
}

PlotPoint heat_map_point(const Figure *figure, double across, double up) {
    return (PlotPoint){value_at_fraction(&figure->x, across), value_at_fraction(&figure->y, up)};
}

// How many of the sorted items lead with a number that is at most `x`.
static size_t count_up_to(const void *items, size_t count, size_t size, double x) {
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (by_leading_number((const char *)items + middle * size, &x) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t nearest(const Scale *scale, Numbers centres, double x) {
    const size_t above = count_up_to(centres.items, centres.count, sizeof(double), x);
    if (above == 0 || above == centres.count)
        return above - (above > 0);
    return above - (2 * scale_position(scale, x) < scale_position(scale, centres.items[above - 1]) +
                                                       scale_position(scale, centres.items[above]));
}

double heat_map_value(const Figure *figure, PlotPoint point) {
    const HeatMap *map = figure->heat_map;
    const PlotPoints samples = map->bands.items[nearest(&figure->y, map->ys, point.y)].samples;
    const double x =
        map->is_along_time ? point.x : map->xs.items[nearest(&figure->x, map->xs, point.x)];
    const size_t above = count_up_to(samples.items, samples.count, sizeof(PlotPoint), x);
    if (above > 0 && samples.items[above - 1].x == x)
        return samples.items[above - 1].y;
    if (!map->is_along_time || above == 0 || above == samples.count)
        return NAN;
    const PlotPoint a = samples.items[above - 1], b = samples.items[above];
    return a.y + (x - a.x) / (b.x - a.x) * (b.y - a.y);
}
