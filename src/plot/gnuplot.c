#include "plot/gnuplot.h"

#include "base/numeric.h"
#include "base/spelling.h"
#include "base/unicode.h"
#include "io/coprocess.h"

#include <sys/ioctl.h>

enum { LONGEST_LABEL = 80, LONGEST_LEGEND = 20, FEW_POINTS = 400, MANY_POINTS = 20000 };

// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
static const char *const colours[] = {"0072B2", "D55E00", "009E73", "CC79A7",
                                      "E69F00", "56B4E9", "000000"};

PictureFormat picture_format(Arena *arena, const char *path) {
    static const char *const extensions[] = {".png", ".svg", ".pdf", ".txt", NULL};
    if (!path || strcmp(path, "-") == 0)
        return PICTURE_TEXT;
    const int format = strrchr(path, '.') ? choice_find(extensions, strrchr(path, '.')) : -1;
    if (format < 0)
        refuse(arena, NOWHERE, "cannot tell the picture's format from the name %s\nend it in %s",
               path, choice_list(arena, extensions));
    return (PictureFormat)format;
}

static void write_label(Stream *script, const char *text) {
    stream_text(script, "\"");
    for (size_t shown = 0; *text && shown < LONGEST_LABEL; shown++) {
        const Character c = character_read(text);
        for (size_t i = 0; i < c.length; i++)
            stream_format(script, "\\%03o",
                          character_is_printable(c.code) ? (unsigned char)text[i] : '?');
        text += c.length;
    }
    stream_text(script, "\"");
}

static void set_label(Stream *script, const char *name, const char *text) {
    stream_format(script, "set %s ", name);
    write_label(script, text);
    stream_text(script, "\n");
}

static void set_terminal(Stream *script, PictureFormat format, int terminal) {
    static const char *const terminals[] = {
        [PICTURE_PNG] = "pngcairo size 1600,1000 font 'sans,11' fontscale 2 linewidth 2",
        [PICTURE_SVG] = "svg size 800,500 font 'sans,14' background 'white'",
        [PICTURE_PDF] = "pdfcairo size 6.4in,4in font 'sans,14'",
    };
    if (format != PICTURE_TEXT) {
        stream_format(script, "set terminal %s noenhanced\nset grid lc rgb '#d8d8d8' lt 1 lw 0.5\n",
                      terminals[format]);
        return;
    }
    struct winsize window;
    if (ioctl(terminal, TIOCGWINSZ, &window) != 0 || window.ws_col < 40 || window.ws_row < 12)
        window = (struct winsize){.ws_col = 80, .ws_row = 26};
    stream_format(script, "set terminal dumb nofeed size %d,%d noenhanced\n", window.ws_col - 1,
                  window.ws_row - 2);
}

static void write_style(Stream *script, const Figure *figure, size_t index, size_t count,
                        bool points) {
    if (figure->format == PICTURE_TEXT) {
        stream_text(script, points ? " with points" : " with lines");
        return;
    }
    const double size = (count <= FEW_POINTS    ? 0.7
                         : count <= MANY_POINTS ? 0.3
                                                : 0.18) *
                        (figure->format == PICTURE_PNG   ? 2
                         : figure->format == PICTURE_PDF ? 0.6
                                                         : 0.8);
    if (points)
        stream_format(script, " with points pt 7 lw 0.2 ps %g", size);
    else
        stream_format(script, " with lines lw %g", count <= MANY_POINTS ? 1.4 : 0.7);
    if (figure->curve_count <= COUNT_OF(colours))
        stream_format(script, " lc rgb '#%s'", colours[index]);
    else
        stream_format(script, " lc palette frac %g",
                      (double)index / (double)(figure->curve_count - 1));
}

static void write_series(Stream *script, const Figure *figure, size_t index, bool marks,
                         const char *title) {
    const Curve *curve = &figure->curves[index];
    const size_t count = (marks ? curve->marks : curve->points).count / 2;
    stream_format(script, "%s '-' binary record=(%zu) format='%%float64%%float64' using 1:2",
                  index || marks ? "," : "plot", count);
    write_style(script, figure, index, count, marks || figure->points || count == 1);
    stream_text(script, " title ");
    write_label(script, title);
}

static void write_numbers(Stream *script, Numbers numbers) {
    if (numbers.count > 0)
        stream_write(script, (const char *)numbers.items, numbers.count * sizeof(double));
}

static void write_script(Stream *script, const Figure *figure, int terminal) {
    stream_text(script, "set encoding utf8\n");
    set_terminal(script, figure->format, terminal);
    stream_text(
        script,
        "set tics nomirror\nset autoscale xfix\nset offsets graph 0.02, graph 0.02, 0, 0\n"
        "set key outside right top Left reverse samplen 2\nunset colorbox\n"
        "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#e6c800')\n");
    if (figure->log_x)
        stream_text(script, "set logscale x\nset format x '%g'\nunset offsets\nset autoscale x\n");
    if (figure->log_y)
        stream_text(script, "set logscale y\nset format y '%g'\n");
    if (figure->title)
        set_label(script, "title", figure->title);
    set_label(script, "xlabel", figure->x_label);
    set_label(script, "ylabel", figure->y_label);

    // A long legend names evenly spaced curves, whose colours place the rest.
    const size_t named_every = (figure->curve_count - 1) / LONGEST_LEGEND + 1;
    for (size_t i = 0; i < figure->curve_count; i++) {
        write_series(script, figure, i, false, i % named_every == 0 ? figure->curves[i].title : "");
        if (figure->curves[i].marks.count > 0)
            write_series(script, figure, i, true, "");
    }
    stream_text(script, "\n");
    for (size_t i = 0; i < figure->curve_count; i++) {
        write_numbers(script, figure->curves[i].points);
        write_numbers(script, figure->curves[i].marks);
    }
    stream_flush(script);
}

// gnuplot exits with 0 after a failed write, so it is never given the file itself.
void gnuplot_draw(Arena *arena, const Figure *figure, Stream *picture, int terminal) {
    Coprocess gnuplot;
    // With -d, the user's ~/.gnuplot is not read.
    const int error = coprocess_start(&gnuplot, (char *[]){"gnuplot", "-d", NULL}, picture);
    if (error)
        fail_system(arena,
                    "cannot start gnuplot: %s\nplot draws through it: install the package "
                    "gnuplot-nox (Debian, Ubuntu) or gnuplot",
                    strerror(error));
    char buffer[1 << 16];
    Stream script = {buffer, buffer, buffer + sizeof buffer, deliver_to_coprocess, &gnuplot, false};
    write_script(&script, figure, terminal);
    if (!coprocess_finish(&gnuplot) || script.broken || gnuplot.received == 0)
        fail_system(arena, "gnuplot could not draw the picture");
}
