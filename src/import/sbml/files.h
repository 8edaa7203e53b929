// The SBML files of one model: the first, and the local ones that its comp elements name.
#ifndef IMPORT_SBML_FILES_H
#define IMPORT_SBML_FILES_H

#include "import/sbml/xml.h"
#include "io/input.h"

#define LEVEL_3_SPACES "http://www.sbml.org/sbml/level3/"
#define COMP_SPACE LEVEL_3_SPACES "version1/comp/version1"

typedef struct {
    const Source *source;
    const XmlNode *root;
    bool is_level_3;
} SbmlFile;

typedef struct {
    Inputs inputs;
    LIST(SbmlFile *) list; // in step with inputs.files
} SbmlFiles;

// `source` has just been read through `files->inputs`.
const SbmlFile *files_add(SbmlFiles *files, const Source *source);
// The file that an <externalModelDefinition> names.
const SbmlFile *files_open(SbmlFiles *files, const XmlNode *external);

// Whether the file says that its model means the same without the package.
bool package_is_optional(const SbmlFile *file, const char *space);

#endif
