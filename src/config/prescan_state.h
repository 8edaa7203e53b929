// What the two halves of the screen share: screen.c follows the structure, literal.c the values.
#ifndef CONFIG_PRESCAN_STATE_H
#define CONFIG_PRESCAN_STATE_H

#include "base/unicode.h"
#include "config/prescan.h"

typedef struct {
    Inputs *inputs;
    Arena *arena, *scratch;
    const Source *source;
    size_t offset;
    Screened out;
    const char *key; // of the setting being read, for messages; not terminated
    int key_length;
    int nesting;
    FileList including; // the files whose @include is being read
} Screen;

static inline const char *screen_rest(const Screen *s) {
    return s->source->text + s->offset;
}
static inline Place screen_place(const Screen *s) {
    return (Place){s->source, s->offset};
}
static inline Character screen_peek(const Screen *s) {
    return character_read(screen_rest(s));
}
static inline void screen_take(Screen *s) {
    s->offset += screen_peek(s).length;
}
static inline void screen_emit(Screen *s, const char *text) {
    text_add(s->scratch, &s->out.text, text);
}

static inline void screen_mark(Screen *s, Mark mark) {
    PUSH(s->scratch, s->out.marks, mark);
    screen_emit(s, "\n");
}

// Skips white space and comments.
void screen_skip(Screen *s);
// Returns whether it is a plain integer.
bool screen_number(Screen *s);
// Reads a string, with those that follow it directly. Sets the mark.
const char *screen_read_string(Screen *s, Mark *mark);
void screen_string(Screen *s);
// Refuses the unquoted value that starts at `start`, and shows it in quotes.
noreturn void screen_refuse_unquoted(const Screen *s, size_t start);

#endif
