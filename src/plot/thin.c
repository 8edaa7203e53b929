// A million points are far more than a picture can show, and gnuplot takes seconds over each
// million. Those too near the last one kept to be told from it are left out.
#include "plot/thin.h"

// Several times finer than the pixels of a printed page.
#define CELLS 8000
// Still less than a pixel of a PNG.
#define SWING_CELLS 4
// The time to paint a line grows with how often it crosses itself, so a long one is cut into
// pieces.
enum { LONGEST_WHOLE_LINE = 5000, PIECE = 100 };

static PlotPoint position_of(const Figure *figure, PlotPoint point) {
    return (PlotPoint){scale_position(&figure->x, point.x), scale_position(&figure->y, point.y)};
}

static PlotPoint cell_size(const Figure *figure, size_t panel) {
    const Extent extent = figure_extent(figure, panel);
    const PlotPoint low = position_of(figure, extent.low), high = position_of(figure, extent.high);
    return (PlotPoint){high.x / CELLS - low.x / CELLS, high.y / CELLS - low.y / CELLS};
}

static void thin_neighbours(const Figure *figure, PlotPoints *points, PlotPoint cell) {
    PlotPoint last = {NAN, NAN};
    size_t kept = 0;
    for (size_t i = 0; i < points->count; i++) {
        const PlotPoint position = position_of(figure, points->items[i]);
        if (fabs(position.x - last.x) <= cell.x && fabs(position.y - last.y) <= cell.y)
            continue;
        points->items[kept++] = points->items[i];
        last = position;
    }
    points->count = kept;
}

// A line that swings up and down within a narrow strip shows only its ends and its extremes.
// A dense oscillation would otherwise keep all its points.
static void thin_swings(const Figure *figure, PlotPoints *points, double width) {
    PlotPoint *p = points->items;
    size_t kept = 0;
    for (size_t first = 0, end; first < points->count; first = end) {
        const double x = scale_position(&figure->x, p[first].x);
        size_t lowest = first, highest = first;
        for (end = first + 1;
             end < points->count && fabs(scale_position(&figure->x, p[end].x) - x) <= width;
             end++) {
            lowest = p[end].y < p[lowest].y ? end : lowest;
            highest = p[end].y > p[highest].y ? end : highest;
        }
        for (size_t i = first; i < end; i++)
            if (i == first || i == lowest || i == highest || i + 1 == end)
                p[kept++] = p[i];
    }
    points->count = kept;
}

// Each piece repeats the last stroke of the one before, or gnuplot would join them again.
static PlotPoints in_pieces(Arena *arena, PlotPoints line) {
    PlotPoints pieces = {0};
    for (size_t i = 0; i < line.count; i++) {
        PUSH(arena, pieces, line.items[i]);
        if (i % PIECE == PIECE - 1 && !isnan(line.items[i - 1].y + line.items[i].y)) {
            PUSH(arena, pieces, (PlotPoint){NAN, NAN});
            PUSH(arena, pieces, line.items[i - 1]);
            PUSH(arena, pieces, line.items[i]);
        }
    }
    return pieces;
}

static void thin_trace(Arena *arena, const Figure *figure, Trace *trace, PlotPoint cell) {
    thin_neighbours(figure, &trace->points, cell);
    if (trace->as_points)
        return;
    thin_swings(figure, &trace->points, SWING_CELLS * cell.x);
    if (trace->points.count > LONGEST_WHOLE_LINE)
        trace->points = in_pieces(arena, trace->points);
}

void figure_thin(Arena *arena, Figure *figure) {
    for (size_t panel = 0; panel < figure->panels.count; panel++) {
        const PlotPoint cell = cell_size(figure, panel);
        for (size_t t = 0; t < figure->traces.count; t++)
            if (figure->traces.items[t].panel == panel)
                thin_trace(arena, figure, &figure->traces.items[t], cell);
    }
}
