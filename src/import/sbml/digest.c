#include "import/sbml/digest.h"

#include "import/sbml/limits.h"

#define MATHML_SPACE "http://www.w3.org/1998/Math/MathML"

typedef struct {
    Arena *arena;
    Digest digest;
    const Definition *definition; // being written
    size_t submodels_written;     // of that
} Digester;

static void add(Digester *d, const char *text) {
    const size_t start = d->digest.text.count;
    text_add(d->arena, &d->digest.text, text);
    for (char *end = d->digest.text.items + start; (end = strchr(end, '\n'));)
        *end = ' ';
}

// Inside a tag, where white space means nothing.
static void start_line(Digester *d, Place place) {
    text_add(d->arena, &d->digest.text, "\n");
    PUSH(d->arena, d->digest.lines, place);
}

static void add_attribute(Digester *d, const char *prefix, const char *name, const char *value) {
    const char *quote = strchr(value, '"') ? "'" : "\"";
    const char *const parts[] = {" ", prefix, name, "=", quote, value, quote};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        add(d, parts[i]);
}

static const char *definition_id(const Digester *d, size_t index) {
    return arena_format(d->arena, "befint_definition_%zu", index);
}

static bool is_core(const Digester *d, const char *space) {
    return strcmp(space, d->definition->file->root->space) == 0;
}

static void refuse_if_fast(const Digester *d, const XmlNode *reaction) {
    const char *fast = xml_attribute(reaction, "fast"), *id = xml_attribute(reaction, "id"),
               *name = id ? id : xml_attribute(reaction, "name");
    if (fast && xml_is_true(fast))
        refuse(d->arena, reaction->place,
               "'%.60s' is a fast reaction, and those are not supported\nset fast=\"false\" and "
               "give it large rate constants, or state its equilibrium as an algebraic rule",
               name ? name : "");
}

static void add_attributes(Digester *d, const XmlNode *element, const char *replaced) {
    for (size_t i = 0; i < element->attributes.count; i++) {
        const XmlAttribute *attribute = &element->attributes.items[i];
        const char *name = attribute->name;
        if (strcmp(name, replaced) == 0 || strcmp(name, "sboTerm") == 0)
            continue;
        if (strlen(attribute->value) > MAX_ATTRIBUTE_BYTES)
            refuse(d->arena, attribute->place, "this attribute is past the limit of %d bytes",
                   MAX_ATTRIBUTE_BYTES);
        if (strcmp(attribute->space, COMP_SPACE) == 0 && d->digest.has_submodels)
            add_attribute(d, "comp:", name, attribute->value);
        else if (!*attribute->space || (is_core(d, attribute->space) && is_core(d, element->space)))
            add_attribute(d, "", name, attribute->value);
    }
}

static void add_element(Digester *d, const XmlNode *element, const char *outer_space);

static void add_content(Digester *d, const XmlNode *element, const char *tag) {
    start_line(d, element->place);
    add(d, ">");
    if (xml_is(element, "csymbol") && !element->children)
        add(d, "symbol"); // its text means nothing, but libSBML wants some
    if (xml_is(element, "ci") && !(element->children && element->children->text))
        refuse(d->arena, element->place, "this <ci> names nothing"); // and flattening would crash
    size_t count = 0;
    for (const XmlNode *child = element->children; child; child = child->next) {
        if (xml_is(element, "apply") && count++ > MAX_OPERANDS)
            refuse(d->arena, element->place, "past the limit of %d operands", MAX_OPERANDS);
        if (child->name)
            add_element(d, child, element->space);
        else
            add(d, child->text);
    }
    add(d, "</");
    add(d, tag);
    add(d, ">");
}

static bool is_left_out(const Digester *d, const XmlNode *element) {
    // Only Level 3 Version 2 allows an empty list, but many programs write them.
    if (strncmp(element->name, "listOf", 6) == 0 && !element->children)
        return true;
    if (strcmp(element->space, COMP_SPACE) == 0)
        return !d->digest.has_submodels;
    if (is_core(d, element->space) || strcmp(element->space, MATHML_SPACE) == 0)
        return false;
    if (!package_is_optional(d->definition->file, element->space))
        refuse(d->arena, element->place,
               "<%.60s> has the namespace '%.100s', which is not that of SBML, MathML, comp or an "
               "optional package",
               element->name, element->space);
    return true;
}

static void add_element(Digester *d, const XmlNode *element, const char *outer_space) {
    if (is_left_out(d, element))
        return;
    const char *tag = strcmp(element->space, COMP_SPACE) == 0
                          ? arena_format(d->arena, "comp:%s", element->name)
                          : element->name;
    add(d, "<");
    add(d, tag);
    if (strcmp(element->space, MATHML_SPACE) == 0 && strcmp(outer_space, MATHML_SPACE) != 0)
        add_attribute(d, "", "xmlns", MATHML_SPACE);
    if (xml_is(element, "submodel") && d->submodels_written < d->definition->parts.count) {
        add_attribute(d, "comp:", "modelRef",
                      definition_id(d, d->definition->parts.items[d->submodels_written++]));
        add_attributes(d, element, "modelRef");
    } else if (xml_is(element, "reaction")) {
        refuse_if_fast(d, element);
        add_attributes(d, element, "fast");
    } else {
        add_attributes(d, element, "");
    }
    // Flattening would lose the factor that a submodel has for all its species.
    const char *factor = xml_attribute(d->definition->model, "conversionFactor");
    if (factor && xml_is(element, "species") && !xml_attribute(element, "conversionFactor"))
        add_attribute(d, "", "conversionFactor", factor);
    add_content(d, element, tag);
}

// Level 3 is all read as Version 2, which adds to Version 1, so that files of both can be joined.
static void open_document(Digester *d, const SbmlFile *file) {
    add(d, "<?xml version=\"1.0\" encoding=\"UTF-8\"?><sbml");
    if (file->is_level_3) {
        add(d, " xmlns=\"" LEVEL_3_SPACES "version2/core\" level=\"3\" version=\"2\"");
    } else {
        add_attribute(d, "", "xmlns", file->root->space);
        add_attributes(d, file->root, "");
    }
    if (d->digest.has_submodels)
        add(d, " xmlns:comp=\"" COMP_SPACE "\" comp:required=\"true\"");
    start_line(d, file->root->place);
    add(d, ">");
}

static void add_definitions(Digester *d, const Definitions *definitions) {
    add(d, "<comp:listOfModelDefinitions>");
    for (size_t i = 1; i < definitions->count; i++) {
        d->definition = &definitions->items[i];
        d->submodels_written = 0;
        add(d, "<comp:modelDefinition");
        add_attribute(d, "", "id", definition_id(d, i));
        add_attributes(d, d->definition->model, "id");
        add_content(d, d->definition->model, "comp:modelDefinition");
    }
    add(d, "</comp:listOfModelDefinitions>");
}

Digest digest_write(Arena *arena, const Definitions *definitions) {
    const Definition *top = definitions->items;
    Digester d = {arena, {.has_submodels = definitions->count > 1}, top, 0};
    PUSH(arena, d.digest.lines, top->model->place);
    open_document(&d, top->file);
    add_element(&d, top->model, top->file->root->space);
    if (d.digest.has_submodels)
        add_definitions(&d, definitions);
    add(&d, "</sbml>");
    return d.digest;
}
