#include "import/sbml/flatten.h"

#include <ctype.h>
#include <sbml/SBMLTypes.h>
#include <sbml/conversion/ConversionProperties.h>
#include <sbml/packages/comp/validator/CompSBMLError.h>

static const char *on_one_line(Arena *arena, const char *message) {
    Text line = {0};
    text_add(arena, &line, "");
    for (; message && *message; message++)
        if (!isspace((unsigned char)*message))
            text_add_bytes(arena, &line, message, 1);
        else if (line.count > 0 && message[1] && !isspace((unsigned char)message[1]))
            text_add(arena, &line, " ");
    return line.items;
}

// libSBML quotes the rule, then cites it, and last says how this file breaks it.
static const char *particulars(Arena *arena, const char *message) {
    const char *citation = message ? strstr(message, "\nReference:") : NULL,
               *after = citation ? strchr(citation + 1, '\n') : NULL,
               *last = on_one_line(arena, after);
    return *last ? last : on_one_line(arena, message);
}

static void refuse_errors(Arena *arena, const Digest *digest, SBMLDocument_t *document) {
    for (unsigned i = 0; i < SBMLDocument_getNumErrors(document); i++) {
        const XMLError_t *error = (const XMLError_t *)SBMLDocument_getError(document, i);
        // That one only announces the next.
        if ((XMLError_isError(error) || XMLError_isFatal(error)) &&
            XMLError_getErrorId(error) != CompModelFlatteningFailed)
            refuse(arena, digest_place(digest, XMLError_getLine(error)),
                   "this is not valid SBML: %s\n%s",
                   on_one_line(arena, XMLError_getShortMessage(error)),
                   particulars(arena, XMLError_getMessage(error)));
    }
}

static void set_option(ConversionProperties_t *options, const char *key, bool value) {
    ConversionProperties_addOptionWithKey(options, key);
    ConversionProperties_setBoolValue(options, key, value);
}

static bool flatten(SBMLDocument_t *document) {
    ConversionProperties_t *options = ConversionProperties_create();
    set_option(options, "flatten comp", true);
    set_option(options, "performValidation", false);
    const int outcome = SBMLDocument_convert(document, options);
    ConversionProperties_free(options);
    return outcome == LIBSBML_OPERATION_SUCCESS;
}

static void free_document(void *document) {
    SBMLDocument_free(document);
}

Model_t *flat_model(Arena *arena, const Digest *digest) {
    SBMLDocument_t *document = readSBMLFromString(digest->text.items);
    arena_defer(arena, free_document, document);
    refuse_errors(arena, digest, document);
    const bool is_flat = !digest->has_submodels || flatten(document);
    refuse_errors(arena, digest, document);
    if (!is_flat || !SBMLDocument_getModel(document))
        refuse(arena, digest_place(digest, 0), "libSBML cannot make one model of this");
    return SBMLDocument_getModel(document);
}
