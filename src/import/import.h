// An SBML file as a config's text. Another program does the work, so that befint never loads
// libSBML, and outlives whatever a file does to it.
#ifndef IMPORT_IMPORT_H
#define IMPORT_IMPORT_H

#include "io/input.h"

// A value that the model needs, and leaves to the user.
typedef struct {
    const char *name;
    bool is_state; // or else a parameter
    Place place;
} Unset;

typedef LIST(Unset) UnsetList;

// No config starts as XML does.
static inline bool is_xml(const Source *file) {
    return file->text[strspn(file->text, " \t\n")] == '<';
}

// The config's places lead to those of `file`. What it leaves unset is added to `unset`.
const Source *import_sbml(Inputs *inputs, const Source *file, UnsetList *unset);

#endif
