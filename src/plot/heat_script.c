// The map is resampled on an even grid, since that is all that gnuplot draws as an image. Uneven
// times and log axes then need no more.
#include "plot/heat_script.h"

#include "base/numeric.h"
#include "plot/heat_map.h"

// About the pixels within the axes of a PNG.
enum { IMAGE_WIDTH = 1200, IMAGE_HEIGHT = 840 };

// In text, darker characters stand for larger values.
static const char shades[] = ".:=+*#@";
enum { SHADE_COUNT = sizeof shades - 1 };

static PlotPoint centre_of(const Figure *figure, Canvas grid, int across, int up) {
    return heat_map_point(figure, (across + 0.5) / grid.width, (up + 0.5) / grid.height);
}

// The image lies on the second pair of axes, which are linear and hidden. The first pair has the
// ticks.
static void write_image(Stream *script, const Figure *figure) {
    const Canvas grid = {IMAGE_WIDTH, IMAGE_HEIGHT};
    stream_format(script,
                  "set colorbox\nset tics out\nset x2range [-0.5:%d.5]\nset y2range [-0.5:%d.5]\n"
                  "plot '-' binary array=(%d,%d) format='%%float64' axes x2y2 with image, NaN\n",
                  grid.width - 1, grid.height - 1, grid.width, grid.height);
    for (int up = 0; up < grid.height; up++) {
        for (int across = 0; across < grid.width; across++) {
            const double value = heat_map_value(figure, centre_of(figure, grid, across, up));
            stream_write(script, (const char *)&value, sizeof value);
        }
    }
}

static double shade_start(const Scale *colour, int shade) {
    const double low = scale_position(colour, colour->low),
                 high = scale_position(colour, colour->high);
    return shade == 0 ? colour->low : scale_value(colour, low + (high - low) * shade / SHADE_COUNT);
}

// Each shade is a set of points, drawn over all the lighter ones.
static void write_characters(Stream *script, const Figure *figure, Canvas grid) {
    // Four digits, and one more for each that all the shades have in common.
    const Scale *colour = &figure->colour;
    const int digits = 4 + (int)larger(log10(fabs(colour->low) / (colour->high - colour->low)), 0);
    stream_text(script, "set key outside right top Left reverse invert samplen 1\n");
    script_label(script, "key title", colour->label);
    stream_text(script, "set key title noenhanced\nplot");
    for (int shade = 0; shade < SHADE_COUNT; shade++)
        stream_format(script,
                      "%s '-' binary record=(%d) format='%%float64%%float64' using 1:2 with points "
                      "pt '%c' title 'from %.*g'",
                      shade ? "," : "", grid.width * grid.height, shades[shade], digits,
                      shade_start(colour, shade));
    stream_text(script, "\n");
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        for (int i = 0; i < grid.width * grid.height; i++) {
            PlotPoint point = centre_of(figure, grid, i % grid.width, i / grid.width);
            if (!(heat_map_value(figure, point) >= shade_start(colour, shade)))
                point.y = NAN;
            stream_write(script, (const char *)&point, sizeof point);
        }
    }
}

void write_heat_script(Stream *script, const Figure *figure, Canvas canvas) {
    script_begin(script, figure, canvas);
    if (figure->title)
        script_label(script, "title", figure->title);
    script_scale_label(script, "xlabel", figure->x.label, &figure->x);
    script_scale_label(script, "ylabel", figure->y.label, &figure->y);
    script_range(script, "x", &figure->x, TICKS_USUAL);
    script_range(script, "y", &figure->y, TICKS_USUAL);
    if (figure->format == PICTURE_TEXT)
        write_characters(script, figure, canvas);
    else
        write_image(script, figure);
}
