#include "plot/figure.h"

#include "base/numeric.h"

Extent figure_extent(const Figure *figure, size_t panel) {
    PlotPoint low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (size_t t = 0; t < figure->traces.count; t++) {
        const Trace *trace = &figure->traces.items[t];
        for (size_t i = 0;
             (panel == ALL_PANELS || trace->panel == panel) && i < trace->points.count; i++) {
            const PlotPoint point = trace->points.items[i];
            low = (PlotPoint){smaller(point.x, low.x), smaller(point.y, low.y)};
            high = (PlotPoint){larger(point.x, high.x), larger(point.y, high.y)};
        }
    }
    return (Extent){low, high};
}
