// Finds the model that each submodel stands for, and holds them all to the limits before libSBML
// makes a copy of any.
#ifndef IMPORT_SBML_SUBMODELS_H
#define IMPORT_SBML_SUBMODELS_H

#include "import/sbml/files.h"

typedef struct {
    const SbmlFile *file;
    const XmlNode *model;
    LIST(size_t) parts;         // the definition of each of its submodels, in order
    size_t submodels, elements; // at all depths, once flattened
    int height;                 // levels of submodels below it
    bool has_rate_of;           // at any depth
    bool is_open;               // its parts are still being looked for
} Definition;

typedef LIST(Definition) Definitions;

// The file's own model comes first.
Definitions submodels_find(SbmlFiles *files, const SbmlFile *file);

#endif
