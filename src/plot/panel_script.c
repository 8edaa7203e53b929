#include "plot/panel_script.h"

#include "base/numeric.h"
#include "plot/trace_script.h"

// In characters.
enum {
    LEFT_MARGIN = 14, // holds ticks such as -0.00025, and the label
    BOTTOM_MARGIN = 4,
    LEAST_RIGHT_MARGIN = 3,
    BAR_MARGIN = 16,
    SAMPLE_WIDTH = 8,        // of the line before an entry of the legend
    LONGEST_SIDE_TITLE = 16, // a legend with longer entries would crowd the curves, and goes above
    PANEL_HEIGHT = 7,
    PANEL_WIDTH = 36,
};
enum { MOST_ROWS_OF_PANELS = 6 };

// The x axis ends this fraction beyond the data, so that marks are whole; the shorter y axis, twice
// it.
#define OVERHANG 0.02
// With equal axes, neither side is shorter than this share of the other, so its ticks have room.
#define LEAST_ASPECT 0.25

static int longest_title(const Figure *figure) {
    size_t longest = 0;
    for (size_t i = 0; i < figure->traces.count; i++)
        if (figure->traces.items[i].title)
            longest = size_max(longest, strlen(figure->traces.items[i].title));
    return (int)size_min(longest, LONGEST_TITLE);
}

static void begin(Stream *script, const Figure *figure, Canvas canvas) {
    script_begin(script, figure, canvas);
    stream_text(script, figure->format == PICTURE_TEXT ? "set border back\n"
                                                       : "set grid lc rgb '#d8d8d8' lt 1 lw 0.5\n");
    stream_text(script, "set multiplot layout 1,1"); // whose title stands above a legend
    if (figure->title) {
        stream_text(script, " title ");
        script_string(script, figure->title, (size_t)canvas.width);
    }
    stream_text(script, "\n");
}

// Panels share the range, so that they can be read against each other.
static Scale x_scale(const Figure *figure) {
    const Extent all = figure_extent(figure, ALL_PANELS);
    Scale x = figure->x;
    scale_cover(&x, all.low.x, all.high.x, OVERHANG);
    return x;
}

static Scale y_scale(const Figure *figure, size_t panel) {
    const Extent extent = figure_extent(figure, panel);
    Scale y = figure->y;
    scale_cover(&y, extent.low.y, extent.high.y, 2 * OVERHANG);
    return y;
}

static void widen_beside(Scale *scale, const Scale *other) {
    const double lack = LEAST_ASPECT * (other->high - other->low) - (scale->high - scale->low);
    scale->low -= larger(lack, 0) / 2;
    scale->high += larger(lack, 0) / 2;
}

static void set_legend(Stream *script, const Figure *figure, const char *place) {
    stream_format(script, "set key %s Left reverse samplen 2\n", place);
    if (figure->legend_note)
        script_label(script, "key title", figure->legend_note);
}

static void write_single_panel(Stream *script, const Figure *figure, Canvas canvas) {
    Scale x = x_scale(figure), y = y_scale(figure, 0);
    if (figure->equal_axes) {
        widen_beside(&x, &y);
        widen_beside(&y, &x);
    }
    begin(script, figure, canvas);
    set_legend(script, figure,
               longest_title(figure) > LONGEST_SIDE_TITLE || figure->has_colour_bar
                   ? "above"
                   : "outside right top");
    if (figure->has_colour_bar)
        stream_text(script, "set colorbox\n");
    script_scale_label(script, "xlabel", x.label, &x);
    script_scale_label(script, "ylabel", figure->panels.items[0], &y);
    script_range(script, "x", &x, TICKS_USUAL);
    script_range(script, "y", &y, TICKS_USUAL);
    write_traces(script, figure, 0);
}

// gnuplot's own label would move with the width of each panel's ticks.
static void label_panel(Stream *script, const Figure *figure, size_t panel, const Scale *y) {
    const bool is_text = figure->format == PICTURE_TEXT;
    script_scale_label(script, "label 1", figure->panels.items[panel], y);
    if (is_text)
        stream_text(script, "set label 1 at graph 0, graph 1 offset 0, 1\n");
    else
        stream_format(script, "set label 1 at graph 0, graph 0.5 center rotate offset %d, 0\n",
                      4 - LEFT_MARGIN);
}

// In characters from the lower left corner of the canvas.
typedef struct {
    double left, right, bottom, top;
} Frame;

static void set_frame(Stream *script, Canvas canvas, Frame frame) {
    stream_format(script,
                  "set lmargin at screen %g\nset rmargin at screen %g\nset bmargin at screen "
                  "%g\nset tmargin at screen %g\n",
                  frame.left / canvas.width, frame.right / canvas.width,
                  frame.bottom / canvas.height, frame.top / canvas.height);
}

typedef struct {
    Canvas canvas;
    int rows, columns;
    int gap;     // between two rows
    Frame whole; // around all panels
} Layout;

static int bar_width(const Figure *figure) {
    return figure->has_colour_bar ? BAR_MARGIN : 0;
}

// The canvas grows to give each panel its room. Text can grow only downward.
static Layout lay_out(const Figure *figure, Canvas canvas) {
    const bool is_text = figure->format == PICTURE_TEXT;
    const int count = (int)figure->panels.count,
              columns = is_text ? 1 : (count - 1) / MOST_ROWS_OF_PANELS + 1,
              rows = (count - 1) / columns + 1, gap = is_text ? 2 : 1,
              top_margin = gap + (figure->title ? 2 : 0),
              legend_width = longest_title(figure) ? longest_title(figure) + SAMPLE_WIDTH : 0,
              right_margin = (int)larger(bar_width(figure) + legend_width, LEAST_RIGHT_MARGIN);
    canvas.height =
        (int)larger(canvas.height, rows * (PANEL_HEIGHT + gap) + BOTTOM_MARGIN + top_margin);
    if (!is_text)
        canvas.width =
            (int)larger(canvas.width, columns * (PANEL_WIDTH + LEFT_MARGIN) + right_margin);
    return (Layout){canvas,
                    rows,
                    columns,
                    gap,
                    {LEFT_MARGIN, larger(canvas.width - right_margin, canvas.width / 2.0),
                     BOTTOM_MARGIN, canvas.height - top_margin}};
}

// Panels fill one column, and then the next.
static Frame frame_of(const Layout *layout, int panel) {
    const Frame whole = layout->whole;
    const int column = panel / layout->rows, row = panel % layout->rows;
    const double width = (whole.right - whole.left + LEFT_MARGIN) / layout->columns,
                 height = (whole.top - whole.bottom + layout->gap) / layout->rows,
                 left = whole.left + column * width, top = whole.top - row * height;
    return (Frame){left, left + width - LEFT_MARGIN, top - height + layout->gap, top};
}

// The legend is a plot of its own, to the right of the panels and the colour bar.
static void write_shared_legend(Stream *script, const Figure *figure, const Layout *layout) {
    const Canvas canvas = layout->canvas;
    const Frame whole = layout->whole;
    stream_text(script, "unset border\nunset tics\nunset grid\nunset xlabel\nunset label\n"
                        "unset colorbox\nset xrange [1:2]\nset yrange [1:2]\n");
    set_legend(script, figure, "inside left top");
    set_frame(script, canvas,
              (Frame){whole.right + bar_width(figure), canvas.width, whole.bottom, whole.top});
    write_legend(script, figure);
}

static void write_panels(Stream *script, const Figure *figure, Canvas least) {
    const Layout layout = lay_out(figure, least);
    const Canvas canvas = layout.canvas;
    const Frame whole = layout.whole;
    const Scale x = x_scale(figure);
    begin(script, figure, canvas);
    for (size_t panel = 0; panel < figure->panels.count; panel++) {
        const bool is_last = panel + 1 == figure->panels.count,
                   is_lowest = is_last || (int)(panel + 1) % layout.rows == 0;
        const Scale y = y_scale(figure, panel);
        set_frame(script, canvas, frame_of(&layout, (int)panel));
        stream_text(script, "unset xlabel\n");
        if (is_lowest)
            script_scale_label(script, "xlabel", x.label, &x);
        label_panel(script, figure, panel, &y);
        script_range(script, "x", &x, is_lowest ? TICKS_USUAL : TICKS_UNLABELLED);
        script_range(script, "y", &y, TICKS_FEW);
        if (figure->has_colour_bar && is_last)
            stream_format(script, "set colorbox user origin screen %g,%g size screen %g,%g\n",
                          (whole.right + 2) / canvas.width, whole.bottom / canvas.height,
                          3.0 / canvas.width, (whole.top - whole.bottom) / canvas.height);
        write_traces(script, figure, panel);
    }
    if (longest_title(figure) > 0)
        write_shared_legend(script, figure, &layout);
}

void write_panel_script(Stream *script, const Figure *figure, Canvas canvas) {
    (figure->panels.count > 1 ? write_panels : write_single_panel)(script, figure, canvas);
    stream_text(script, "unset multiplot\n");
}
