// Safe reading: XML as a tree whose elements know their places. It has no DOCTYPE, and so no
// entities to expand or fetch.
#ifndef IMPORT_SBML_XML_H
#define IMPORT_SBML_XML_H

#include "base/list.h"

typedef struct {
    const char *space, *name; // the namespace's URI, or ""; the name without its prefix
    const char *value;        // as it is written, with its &references;
    Place place;
} XmlAttribute;

typedef struct XmlNode {
    const char *space, *name; // NULL for text
    const char *text;         // as it is written
    Place place;              // of its id, if it has one
    LIST(XmlAttribute) attributes;
    struct XmlNode *children, *next;
    size_t size; // in elements, with all that it holds
} XmlNode;

// Notes and annotations are checked, and left out.
const XmlNode *xml_read(Arena *arena, const Source *file);

// These go by the name alone, and give NULL if there is none.
const char *xml_attribute(const XmlNode *element, const char *name);
const XmlNode *xml_child(const XmlNode *element, const char *name);

static inline bool xml_is(const XmlNode *node, const char *name) {
    return node->name && strcmp(node->name, name) == 0;
}

static inline bool xml_is_true(const char *value) {
    const char *word = value + strspn(value, " \t\n");
    return *word == 't' || *word == '1';
}

#endif
