// How large an SBML file may be. docs/sbml.md states these.
#ifndef IMPORT_SBML_LIMITS_H
#define IMPORT_SBML_LIMITS_H

enum {
    MAX_XML_DEPTH = 1000,
    MAX_ATTRIBUTES = 100,        // of one element, and namespaces in force at once
    MAX_ATTRIBUTE_BYTES = 20000, // Level 1 has its formulas in attributes
    MAX_OPERANDS = 10000,        // libSBML nests them, and then recurses
    MAX_FORMULA_DEPTH = 20000,   // once they are nested
    MAX_CHAIN = 20000,           // of values that are defined through each other

    MAX_SUBMODEL_DEPTH = 32,
    MAX_SUBMODELS = 1000,           // all instances, at all depths
    MAX_SUBMODEL_ELEMENTS = 200000, // in all of those

    MAX_IMPORT_SECONDS = 30, // of processor time
};

#endif
