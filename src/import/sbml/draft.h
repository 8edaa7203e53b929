// A config's text as it is written, with the place in the SBML that each line comes from.
#ifndef IMPORT_SBML_DRAFT_H
#define IMPORT_SBML_DRAFT_H

#include "base/list.h"

typedef struct {
    Arena *arena;
    Text text;
    LIST(Origin) origins;
    const char *heading; // waits for the next line, so that an empty part has none
} Draft;

// A long line is broken after + or -. `title`, which may be NULL, becomes its comment.
void draft_line(Draft *draft, Place place, const char *title, const char *format, ...)
    PRINTF_LIKE(4);
void draft_append(Draft *draft, const Draft *more);
// The same between two lines, unless `more` is empty.
void draft_enclose(Draft *draft, Place place, const char *opening, const Draft *more,
                   const char *closing);

// A title from the file, on one line, with nothing that could end a comment or a string.
const char *plain_title(Arena *arena, const char *title);

#endif
