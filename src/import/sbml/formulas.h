// MathML, as libSBML has parsed it, in befint's language.
#ifndef IMPORT_SBML_FORMULAS_H
#define IMPORT_SBML_FORMULAS_H

#include "import/sbml/phrase.h"
#include "import/sbml/quantity.h"

Phrase formula_of(SbmlModel *model, const Math *math);
// The same, as true or false even if it is a number.
Phrase condition_of(SbmlModel *model, const Math *math);

static inline Phrase mention(Quantity *quantity) {
    quantity->is_used = true;
    return (Phrase){quantity->name, BINDS_ALL};
}

#endif
