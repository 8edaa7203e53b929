// A million points are far more than a picture can show, and gnuplot takes seconds over each
// million. Those too near the last one kept to be told from it are left out.
#include "plot/thin.h"

// Several times finer than the pixels of a printed page.
#define CELLS 8000

static PlotPoint position_of(const Figure *figure, PlotPoint point) {
    return (PlotPoint){scale_position(&figure->x, point.x), scale_position(&figure->y, point.y)};
}

static PlotPoint cell_size(const Figure *figure, size_t panel) {
    const Extent extent = figure_extent(figure, panel);
    const PlotPoint low = position_of(figure, extent.low), high = position_of(figure, extent.high);
    return (PlotPoint){high.x / CELLS - low.x / CELLS, high.y / CELLS - low.y / CELLS};
}

static void thin(const Figure *figure, PlotPoints *points, PlotPoint cell) {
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

void figure_thin(Figure *figure) {
    for (size_t panel = 0; panel < figure->panels.count; panel++) {
        const PlotPoint cell = cell_size(figure, panel);
        for (size_t t = 0; t < figure->traces.count; t++)
            if (figure->traces.items[t].panel == panel)
                thin(figure, &figure->traces.items[t].points, cell);
    }
}
