#include "plot/gnuplot.h"

#include "base/spelling.h"
#include "io/coprocess.h"
#include "plot/heat_script.h"
#include "plot/panel_script.h"

#include <sys/ioctl.h>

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

// In characters. A column and two lines are left free, so that nothing wraps or scrolls away.
static Canvas text_canvas(int terminal) {
    struct winsize window;
    if (ioctl(terminal, TIOCGWINSZ, &window) != 0 || window.ws_col < 40 || window.ws_row < 12)
        window = (struct winsize){.ws_col = 80, .ws_row = 26};
    return (Canvas){window.ws_col - 1, window.ws_row - 2};
}

// Passes on what gnuplot draws, and notes how it ends: some versions leave the last line of text
// open.
typedef struct {
    Stream *picture;
    char last;
} Relay;

static bool relay_bytes(void *context, const char *bytes, size_t count) {
    Relay *relay = context;
    stream_write(relay->picture, bytes, count);
    if (count > 0)
        relay->last = bytes[count - 1];
    return true;
}

// gnuplot exits with 0 after a failed write, so it is never given the file itself.
void gnuplot_draw(Arena *arena, const Figure *figure, Stream *picture, int terminal) {
    char in[1 << 16], out[1 << 12];
    Relay relay = {.picture = picture};
    Stream drawn = {out, out, out + sizeof out, relay_bytes, &relay, false};
    Coprocess gnuplot;
    // With -d, the user's ~/.gnuplot is not read.
    const int error = coprocess_start(&gnuplot, (char *[]){"gnuplot", "-d", NULL}, &drawn);
    if (error)
        fail_system(arena,
                    "cannot start gnuplot: %s\nplot draws through it: install the package "
                    "gnuplot-nox (Debian, Ubuntu) or gnuplot",
                    strerror(error));
    Stream script = {in, in, in + sizeof in, deliver_to_coprocess, &gnuplot, false};
    (figure->heat_map ? write_heat_script : write_panel_script)(
        &script, figure, figure->format == PICTURE_TEXT ? text_canvas(terminal) : PAGE);
    stream_flush(&script);
    if (!coprocess_finish(&gnuplot) || script.broken || gnuplot.received == 0)
        fail_system(arena, "gnuplot could not draw the picture");
    stream_flush(&drawn);
    if (figure->format == PICTURE_TEXT && relay.last != '\n')
        stream_text(picture, "\n");
}
