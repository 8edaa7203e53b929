#include "plot/trace_script.h"

#include "base/numeric.h"

enum { FEW_POINTS = 400, MANY_POINTS = 20000 };

// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
static const char *const colours[DISTINCT_COLOURS] = {"0072B2", "D55E00", "009E73", "CC79A7",
                                                      "E69F00", "56B4E9", "000000"};

static bool is_gap(PlotPoints points, size_t i) {
    return i >= points.count || isnan(points.items[i].y);
}

static bool is_isolated(PlotPoints points, size_t i) {
    return !is_gap(points, i) && (i == 0 || is_gap(points, i - 1)) && is_gap(points, i + 1);
}

// A line cannot show a value between two gaps, so that gets a mark. In a short curve all values
// then do, since they are measurements of one kind.
typedef enum { MARK_NONE, MARK_ISOLATED, MARK_ALL } Marks;

static Marks marks_of(const Trace *trace) {
    if (trace->as_points)
        return MARK_ALL;
    for (size_t i = 0; i < trace->points.count; i++)
        if (is_isolated(trace->points, i))
            return trace->points.count <= FEW_POINTS ? MARK_ALL : MARK_ISOLATED;
    return MARK_NONE;
}

// `crowd` is the number of points that share the picture's ink.
static void write_style(Stream *script, const Figure *figure, const Trace *trace, bool as_points,
                        size_t crowd) {
    if (figure->format == PICTURE_TEXT) {
        // Text has as many characters as there are distinct colours, and neighbours share one.
        stream_format(
            script, " with %s lt %ld", as_points ? "points" : "lines",
            1 + lround((double)trace->colour *
                       smaller((DISTINCT_COLOURS - 1) / larger((double)figure->colour_count - 1, 1),
                               1)));
        return;
    }
    // The terminals have unlike units for the size of a point.
    static const double units[] = {[PICTURE_PNG] = 2, [PICTURE_SVG] = 0.8, [PICTURE_PDF] = 0.6};
    static const int shapes[] = {7, 5, 9, 13}; // filled: circle, square, triangle, diamond
    if (as_points)
        stream_format(script, " with points pt %d lw 0.2 ps %g",
                      shapes[trace->dashes % COUNT_OF(shapes)],
                      units[figure->format] * (crowd <= FEW_POINTS    ? 0.9
                                               : crowd <= MANY_POINTS ? 0.3
                                                                      : 0.18));
    else
        stream_format(script, " with lines dt %zu lw %g", trace->dashes + 1,
                      trace->points.count <= MANY_POINTS ? 1.4 : 0.7);
    if (trace->is_ungrouped && figure->colour_count > DISTINCT_COLOURS)
        stream_text(script, " lc rgb 'black'"); // which the gradient does not have
    else if (figure->has_colour_bar)
        stream_format(script, " lc palette cb %.17g", trace->level);
    else if (figure->colour_count <= DISTINCT_COLOURS)
        stream_format(script, " lc rgb '#%s'", colours[trace->colour]);
    else
        stream_format(script, " lc palette frac %g",
                      (double)trace->colour / (double)(figure->colour_count - 1));
}

static void write_series(Stream *script, const Figure *figure, const Trace *trace, bool as_points,
                         size_t crowd) {
    stream_format(script, " '-' binary record=(%zu) format='%%float64%%float64' using 1:2",
                  trace->points.count);
    write_style(script, figure, trace, as_points, crowd);
    stream_text(script, " notitle,");
}

static void write_points(Stream *script, PlotPoints points, bool only_isolated) {
    for (size_t i = 0; i < points.count; i++) {
        const PlotPoint point =
            only_isolated && !is_isolated(points, i) ? (PlotPoint){NAN, NAN} : points.items[i];
        stream_write(script, (const char *)&point, sizeof point);
    }
}

static void write_entries(Stream *script, const Figure *figure) {
    for (size_t i = 0; i < figure->traces.count; i++) {
        const Trace *trace = &figure->traces.items[i];
        if (!trace->title)
            continue;
        stream_text(script, " NaN");
        write_style(script, figure, trace, marks_of(trace) == MARK_ALL, 0);
        stream_text(script, " title ");
        script_string(script, trace->title, LONGEST_TITLE);
        stream_text(script, ",");
    }
}

void write_traces(Stream *script, const Figure *figure, size_t panel) {
    const Trace *const first = figure->traces.items, *const end = first + figure->traces.count;
    size_t crowd = 0;
    for (const Trace *trace = first; trace < end; trace++)
        crowd += trace->panel == panel && trace->as_points ? trace->points.count : 0;
    stream_text(script, "plot");
    for (const Trace *trace = first; trace < end; trace++) {
        if (trace->panel == panel && !trace->as_points)
            write_series(script, figure, trace, false, crowd);
        if (trace->panel == panel && marks_of(trace) != MARK_NONE)
            write_series(script, figure, trace, true, crowd);
    }
    if (figure->panels.count == 1)
        write_entries(script, figure);
    stream_text(script, " NaN notitle\n");
    for (const Trace *trace = first; trace < end; trace++) {
        if (trace->panel == panel && !trace->as_points)
            write_points(script, trace->points, false);
        if (trace->panel == panel && marks_of(trace) != MARK_NONE)
            write_points(script, trace->points, marks_of(trace) == MARK_ISOLATED);
    }
}

void write_legend(Stream *script, const Figure *figure) {
    stream_text(script, "plot");
    write_entries(script, figure);
    stream_text(script, " NaN notitle\n");
}
