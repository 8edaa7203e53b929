// What all of gnuplot's scripts share.
#ifndef PLOT_SCRIPT_H
#define PLOT_SCRIPT_H

#include "io/stream.h"
#include "plot/figure.h"

// The size of a picture, in characters of its font.
typedef struct {
    int width, height;
} Canvas;

// Of every format but text.
#define PAGE ((Canvas){96, 24})

// Sets the terminal, the palette, and the scale of the colour bar.
void script_begin(Stream *script, const Figure *figure, Canvas canvas);

typedef enum { TICKS_USUAL, TICKS_FEW, TICKS_UNLABELLED } Ticks;

// `axis` is x, y or cb.
void script_range(Stream *script, const char *axis, const Scale *scale, Ticks ticks);

// Every byte of the text reaches gnuplot as an escape, so none can become a command. A text of more
// than `longest` characters loses its end.
void script_string(Stream *script, const char *text, size_t longest);
// "set NAME TEXT"
void script_label(Stream *script, const char *name, const char *text);
// The same, with the scale's origin if it has one, as in "energy - 935".
void script_scale_label(Stream *script, const char *name, const char *text, const Scale *scale);

#endif
