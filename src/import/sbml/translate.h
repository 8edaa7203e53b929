// From the text of an SBML file to that of a config.
#ifndef IMPORT_SBML_TRANSLATE_H
#define IMPORT_SBML_TRANSLATE_H

#include "import/import.h"
#include "import/sbml/draft.h"
#include "import/sbml/files.h"

typedef struct {
    Draft config;
    UnsetList unset;
} Translation;

// `source` has just been read through `files->inputs`.
Translation translate_sbml(SbmlFiles *files, const Source *source);

#endif
