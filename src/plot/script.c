#include "plot/script.h"

#include "base/numeric.h"
#include "base/unicode.h"

enum { LONGEST_LABEL = 80, FEW_TICKS = 6 };

void script_string(Stream *script, const char *text, size_t longest) {
    stream_text(script, "\"");
    for (size_t shown = 0; *text && shown < longest; shown++) {
        const Character c = character_read(text);
        for (size_t i = 0; i < c.length; i++)
            stream_format(script, "\\%03o",
                          character_is_printable(c.code) ? (unsigned char)text[i] : '?');
        text += c.length;
    }
    stream_text(script, *text ? "...\"" : "\"");
}

void script_label(Stream *script, const char *name, const char *text) {
    stream_format(script, "set %s ", name);
    script_string(script, text, LONGEST_LABEL);
    stream_text(script, "\n");
}

// A page is 1600 by 1000 pixels, or 6.4 by 4 inches. A larger canvas keeps the size of the font.
static void set_terminal(Stream *script, PictureFormat format, Canvas canvas) {
    const double width = 800.0 * canvas.width / PAGE.width,
                 height = 500.0 * canvas.height / PAGE.height;
    stream_text(script, "set terminal ");
    if (format == PICTURE_PNG)
        stream_format(script, "pngcairo size %.0f,%.0f font 'sans,11' fontscale 2 linewidth 2",
                      2 * width, 2 * height);
    else if (format == PICTURE_SVG)
        stream_format(script, "svg size %.0f,%.0f font 'sans,14' background 'white'", width,
                      height);
    else if (format == PICTURE_PDF)
        stream_format(script, "pdfcairo size %gin,%gin font 'sans,14'", width / 125, height / 125);
    else
        stream_format(script, "dumb nofeed size %d,%d", canvas.width, canvas.height);
    stream_text(script, format == PICTURE_TEXT ? " noenhanced\n" : " noenhanced dashlength 0.6\n");
}

static void set_log_scale(Stream *script, const char *axis, const Scale *scale) {
    if (scale->log)
        stream_format(script, "set logscale %s\nset format %s '%%g'\n", axis, axis);
}

// The least of 1, 2 and 5 times a power of ten that is at least `least`.
static double round_spacing(double least) {
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

// Ticks are listed, because gnuplot can loop without end when it is given their spacing.
static void list_even_ticks(Stream *script, double low, double high, int count,
                            bool are_exponents) {
    const double least = high / (count - 1) - low / (count - 1),
                 spacing = are_exponents ? ceil(least) : round_spacing(least),
                 first = floor(low / spacing);
    for (int i = 0; i <= count; i++) {
        const double tick = are_exponents ? pow(10, (first + i) * spacing) : (first + i) * spacing;
        stream_format(script, "%s%.17g", i ? ", " : "",
                      clamp(tick, are_exponents ? DBL_MIN : -DBL_MAX, DBL_MAX));
    }
}

void script_range(Stream *script, const char *axis, const Scale *scale, bool is_short) {
    stream_format(script, "set %srange [%.17g:%.17g]\n", axis, scale->low, scale->high);
    // On a log scale gnuplot labels only the powers of ten, and it may hold too few of those.
    const double decades = scale->log ? log10(scale->high) - log10(scale->low) : 0;
    const bool has_powers = decades > (is_short ? 2 : 2.5);
    if (!is_short && (!scale->log || has_powers))
        return;
    stream_format(script, "set %stics (", axis);
    if (has_powers)
        list_even_ticks(script, log10(scale->low), log10(scale->high), FEW_TICKS, true);
    else if (decades < 1)
        list_even_ticks(script, scale->low, scale->high, FEW_TICKS, false);
    else
        for (int i = 0; i < 12; i++) // 1, 2 and 5, through the four decades that it can touch
            stream_format(script, "%s%de%d", i ? ", " : "", (int[]){1, 2, 5}[i % 3],
                          (int)floor(log10(scale->low)) + i / 3);
    stream_text(script, ")\n");
}

void script_begin(Stream *script, const Figure *figure, Canvas canvas) {
    stream_text(script, "set encoding utf8\n");
    set_terminal(script, figure->format, canvas);
    // Viridis, with a darker end, so that a yellow line shows on white.
    stream_text(script,
                "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 "
                "'#e6c800')\nset tics nomirror\nunset colorbox\nunset key\n");
    set_log_scale(script, "x", &figure->x);
    set_log_scale(script, "y", &figure->y);
    if (figure->equal_axes)
        stream_text(script, "set size ratio -1\n");
    if (figure->has_colour_bar) {
        set_log_scale(script, "cb", &figure->colour);
        script_range(script, "cb", &figure->colour, false);
        script_label(script, "cblabel", figure->colour.label);
        stream_text(script, "set cblabel offset 1, 0\n");
    }
}
