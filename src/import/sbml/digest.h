// The only text that libSBML is given: one document with all the models in it, and nothing that
// could make it open a file. Each element has a line of its own, so that the line numbers that
// libSBML keeps, even through flattening, lead back to places in the user's files.
#ifndef IMPORT_SBML_DIGEST_H
#define IMPORT_SBML_DIGEST_H

#include "import/sbml/submodels.h"

typedef struct {
    Text text;
    LIST(Place) lines;
    bool has_submodels;
} Digest;

Digest digest_write(Arena *arena, const Definitions *definitions);

// A line that libSBML does not know gives the model's own place.
static inline Place digest_place(const Digest *digest, unsigned line) {
    return digest->lines.items[line > 0 && line <= digest->lines.count ? line - 1 : 0];
}

#endif
