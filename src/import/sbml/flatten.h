// Has libSBML read a digest, and make one model of its submodels.
#ifndef IMPORT_SBML_FLATTEN_H
#define IMPORT_SBML_FLATTEN_H

#include "import/sbml/digest.h"

#include <sbml/common/sbmlfwd.h>

// The arena owns the model.
Model_t *flat_model(Arena *arena, const Digest *digest);

#endif
