// A million points are far more than a picture can show, and gnuplot takes seconds over each
// million. Those too near the last one kept to be told from it are left out.
#include "plot/thin.h"

#include "base/numeric.h"

// Several times finer than the pixels of a printed page.
#define CELLS 8000

static double on_axis(const Figure *figure, size_t axis, double value) {
    return (axis ? figure->log_y : figure->log_x) ? log(value) : value;
}

static double cell_size(const Figure *figure, size_t axis) {
    double low = INFINITY, high = -INFINITY;
    for (size_t c = 0; c < figure->curve_count; c++) {
        for (size_t i = axis; i < figure->curves[c].points.count; i += 2) {
            low = smaller(figure->curves[c].points.items[i], low);
            high = larger(figure->curves[c].points.items[i], high);
        }
    }
    return on_axis(figure, axis, high) / CELLS - on_axis(figure, axis, low) / CELLS;
}

static bool is_near(const Figure *figure, const double cell[2], const double *a, const double *b) {
    return fabs(on_axis(figure, 0, a[0]) - on_axis(figure, 0, b[0])) <= cell[0] &&
           fabs(on_axis(figure, 1, a[1]) - on_axis(figure, 1, b[1])) <= cell[1];
}

void figure_thin(Figure *figure) {
    const double cell[] = {cell_size(figure, 0), cell_size(figure, 1)};
    for (size_t c = 0; c < figure->curve_count; c++) {
        Numbers *points = &figure->curves[c].points;
        size_t kept = 2;
        for (size_t i = 2; i < points->count; i += 2) {
            if (is_near(figure, cell, &points->items[i], &points->items[kept - 2]))
                continue;
            points->items[kept++] = points->items[i];
            points->items[kept++] = points->items[i + 1];
        }
        points->count = kept;
    }
}
