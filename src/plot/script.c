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

void script_scale_label(Stream *script, const char *name, const char *text, const Scale *scale) {
    const double origin = scale_origin(scale);
    stream_format(script, "set %s ", name);
    script_string(script, text, LONGEST_LABEL);
    if (origin != 0)
        stream_format(script, " . ' %c %.15g'", origin > 0 ? '-' : '+', fabs(origin));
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

// The least of 1, 2 and 5 times a power of ten that is at least `least`.
static double round_spacing(double least) {
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

// Ticks are listed, because gnuplot can loop without end when it is given their spacing.
static void list_even_ticks(Stream *script, const Scale *scale, bool are_labelled) {
    const double origin = scale_origin(scale),
                 spacing = round_spacing((scale->high - scale->low) / (FEW_TICKS - 1)),
                 first = floor((scale->low - origin) / spacing);
    for (int i = 0; i <= FEW_TICKS; i++) {
        const double tick = (first + i) * spacing;
        stream_text(script, i ? ", " : "");
        if (are_labelled)
            stream_format(script, "'%g' ", tick);
        stream_format(script, "%.17g", origin + tick);
    }
}

static void list_powers_of_ten(Stream *script, double low, double high) {
    const double spacing = ceil((high - low) / (FEW_TICKS - 1)), first = floor(low / spacing);
    for (int i = 0; i <= FEW_TICKS; i++)
        stream_format(script, "%s%.17g", i ? ", " : "",
                      clamp(pow(10, (first + i) * spacing), DBL_MIN, DBL_MAX));
}

void script_range(Stream *script, const char *axis, const Scale *scale, Ticks ticks) {
    stream_format(script, "set %srange [%.17g:%.17g]\n", axis, scale->low, scale->high);
    if (scale->log)
        stream_format(script, "set logscale %s\n", axis);
    stream_format(script, "set format %s '%s'\n", axis, ticks == TICKS_UNLABELLED ? "" : "%g");
    // On a log scale gnuplot labels only the powers of ten, and it may hold too few of those.
    const double decades = scale->log ? log10(scale->high) - log10(scale->low) : 0;
    const bool has_powers = decades > (ticks == TICKS_FEW ? 2 : 2.5);
    if (ticks != TICKS_FEW && (!scale->log || has_powers) && scale_origin(scale) == 0)
        return;
    stream_format(script, "set %stics (", axis);
    if (has_powers)
        list_powers_of_ten(script, log10(scale->low), log10(scale->high));
    else if (decades < 1)
        list_even_ticks(script, scale, ticks != TICKS_UNLABELLED);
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
    if (figure->equal_axes)
        stream_text(script, "set size ratio -1\n");
    if (figure->has_colour_bar) {
        script_range(script, "cb", &figure->colour, TICKS_USUAL);
        script_scale_label(script, "cblabel", figure->colour.label, &figure->colour);
        stream_text(script, "set cblabel offset 1, 0\n");
        if (figure->format != PICTURE_TEXT) // or ticks such as -2e-05 push the label off the page
            stream_text(script, "set rmargin 5\n");
    }
}
