// The prescan's place in its source, and the text that it has written so far.
#ifndef CONFIG_SCANNER_H
#define CONFIG_SCANNER_H

#include "base/unicode.h"
#include "io/input.h"

// Where a name or a value came from.
typedef struct {
    Place place;
    const uint32_t *offsets; // for a string that is not a plain copy of the source: see Source
    size_t contents;         // for any other string: the offset of its first character
} Mark;

typedef struct {
    Text text;
    LIST(Mark) marks; // one for each name and each value, in order; mark i starts line i + 2
} Prescanned;

typedef struct {
    Inputs *inputs;
    Arena *arena, *scratch;
    const Source *source;
    size_t offset;
    Prescanned out;
    const char *key; // of the setting being read, for messages; not terminated
    int key_length;
    int nesting;
    FileList including; // the files whose @include is being read
} Scanner;

static inline const char *scanner_rest(const Scanner *s) {
    return s->source->text + s->offset;
}
static inline Place scanner_place(const Scanner *s) {
    return (Place){s->source, s->offset};
}
static inline Character scanner_peek(const Scanner *s) {
    return character_read(scanner_rest(s));
}
static inline void scanner_take(Scanner *s) {
    s->offset += scanner_peek(s).length;
}
static inline void scanner_emit(Scanner *s, const char *text) {
    text_add(s->scratch, &s->out.text, text);
}

static inline void scanner_mark(Scanner *s, Mark mark) {
    PUSH(s->scratch, s->out.marks, mark);
    scanner_emit(s, "\n");
}

// Skips white space and comments.
void scanner_skip(Scanner *s);

#endif
