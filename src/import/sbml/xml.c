#include "import/sbml/xml.h"

#include "import/sbml/limits.h"

#define SPACES " \t\n"

typedef struct {
    const char *prefix, *space;
} Namespace;

typedef struct {
    Arena *arena;
    const Source *file;
    const char *next;
    LIST(Namespace) namespaces; // in force, the innermost last
    int depth;
} Reader;

static Place place_at(const Reader *r, const char *text) {
    return (Place){r->file, (size_t)(text - r->file->text)};
}

static noreturn void refuse_broken(const Reader *r, const char *text, const char *fault) {
    refuse(r->arena, place_at(r, *text || text == r->file->text ? text : text - 1),
           "broken XML: %s", *text ? fault : "the file ends too soon");
}

static bool take(Reader *r, const char *mark) {
    const bool found = strncmp(r->next, mark, strlen(mark)) == 0;
    r->next += found ? strlen(mark) : 0;
    return found;
}

static void skip_spaces(Reader *r) {
    r->next += strspn(r->next, SPACES);
}

static bool skip_between(Reader *r, const char *opening, const char *closing) {
    const char *start = r->next;
    if (!take(r, opening))
        return false;
    while (*r->next && strncmp(r->next, closing, strlen(closing)) != 0)
        r->next++;
    if (!take(r, closing))
        refuse_broken(r, start, arena_format(r->arena, "this %s is never closed", opening));
    return true;
}

static bool skip_remark(Reader *r) {
    if (strncmp(r->next, "<!DOCTYPE", 9) == 0)
        refuse(r->arena, place_at(r, r->next),
               "a DOCTYPE is refused: the limit on entities, external or not, is 0\nSBML needs "
               "none; delete it, and write out any entity that it declares");
    return skip_between(r, "<!--", "-->") || skip_between(r, "<?", "?>");
}

static void skip_remarks(Reader *r) {
    do
        skip_spaces(r);
    while (skip_remark(r));
}

static bool is_reference(const char *text) {
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < COUNT_OF(entities); i++)
        if (strncmp(text, entities[i], strlen(entities[i])) == 0)
            return true;
    return text[1] == '#' && text[2 + strspn(text + 2, "x0123456789abcdefABCDEF")] == ';';
}

// Up to one of `ends`.
static const char *read_text(Reader *r, const char *ends) {
    const char *start = r->next;
    for (const char *end = start + strcspn(start, ends); r->next < end; r->next++)
        if (*r->next == '&' && !is_reference(r->next))
            refuse_broken(r, r->next, "this entity is not one of XML's own; write & as &amp;");
    return arena_text(r->arena, start, (size_t)(r->next - start));
}

static const char *read_name(Reader *r) {
    const char *start = r->next;
    r->next += strcspn(start, SPACES "<>/=\"'&!?");
    if (r->next == start)
        refuse_broken(r, start, "a name is missing here");
    return arena_text(r->arena, start, (size_t)(r->next - start));
}

static XmlAttribute read_attribute(Reader *r) {
    XmlAttribute attribute = {.place = place_at(r, r->next)};
    attribute.name = read_name(r);
    skip_spaces(r);
    const bool has_value = take(r, "=");
    skip_spaces(r);
    const char *quote = r->next;
    if (!has_value || !(take(r, "\"") || take(r, "'")))
        refuse_broken(r, quote, "an attribute needs = and a value in quotes");
    attribute.value = read_text(r, *quote == '"' ? "\"<" : "'<");
    if (*r->next != *quote)
        refuse_broken(r, quote, "this quote is never closed");
    r->next++;
    return attribute;
}

static void read_attributes(Reader *r, XmlNode *element) {
    for (skip_spaces(r); *r->next != '>' && *r->next != '/'; skip_spaces(r)) {
        if (*r->next == '<')
            refuse(r->arena, element->place, "broken XML: this tag lacks its >");
        const XmlAttribute attribute = read_attribute(r);
        if (strcmp(attribute.name, "xmlns") == 0)
            PUSH(r->arena, r->namespaces, (Namespace){"", attribute.value});
        else if (strncmp(attribute.name, "xmlns:", 6) == 0)
            PUSH(r->arena, r->namespaces, (Namespace){attribute.name + 6, attribute.value});
        else
            PUSH(r->arena, element->attributes, attribute);
        if (element->attributes.count > MAX_ATTRIBUTES || r->namespaces.count > MAX_ATTRIBUTES)
            refuse(r->arena, attribute.place, "past the limit of %d attributes or namespaces",
                   MAX_ATTRIBUTES);
    }
}

// Takes the prefix off `*name`. NULL if it stands for nothing.
static const char *resolve_prefix(const Reader *r, const char **name) {
    const char *prefix = *name, *colon = strchr(prefix, ':');
    const size_t length = colon ? (size_t)(colon - prefix) : 0;
    *name += colon ? length + 1 : 0;
    for (size_t i = r->namespaces.count; i-- > 0;) {
        const Namespace *known = &r->namespaces.items[i];
        if (strlen(known->prefix) == length && memcmp(known->prefix, prefix, length) == 0)
            return known->space;
    }
    return colon ? NULL : "";
}

static void resolve_names(const Reader *r, XmlNode *element, bool is_kept) {
    element->space = resolve_prefix(r, &element->name);
    bool declared = element->space;
    for (size_t i = 0; i < element->attributes.count; i++) {
        XmlAttribute *attribute = &element->attributes.items[i];
        attribute->space = strchr(attribute->name, ':') ? resolve_prefix(r, &attribute->name) : "";
        declared &= attribute->space != NULL;
        if (strcmp(attribute->name, "id") == 0)
            element->place = attribute->place;
    }
    if (!declared && is_kept)
        refuse(r->arena, element->place, "broken XML: a prefix in this tag has no xmlns");
}

static bool is_commentary(const XmlNode *element) {
    return xml_is(element, "notes") || xml_is(element, "annotation") ||
           xml_is(element, "annotation-xml") || xml_is(element, "message");
}

static XmlNode *read_element(Reader *r, bool is_kept);

// NULL for what is left out.
static XmlNode *read_child(Reader *r, bool is_kept) {
    const char *start = r->next, *text;
    if (skip_remark(r))
        return NULL;
    if (skip_between(r, "<![CDATA[", "]]>")) {
        text = arena_text(r->arena, start, (size_t)(r->next - start));
    } else if (*start == '<') {
        XmlNode *element = read_element(r, is_kept);
        return is_commentary(element) ? NULL : element;
    } else {
        text = read_text(r, "<");
    }
    return arena_copy(r->arena, &(XmlNode){.text = text, .place = place_at(r, start)}, 1,
                      sizeof(XmlNode));
}

static void read_content(Reader *r, XmlNode *element, const char *tag, bool is_kept) {
    XmlNode **tail = &element->children;
    for (skip_spaces(r); !take(r, "</"); skip_spaces(r)) {
        if (!*r->next)
            refuse_broken(r, r->next, "");
        XmlNode *child = read_child(r, is_kept);
        if (!child)
            continue;
        element->size += child->size;
        *tail = child;
        tail = &child->next;
    }
    const char *closing = r->next;
    const bool matches = take(r, tag);
    skip_spaces(r);
    if (!matches || !take(r, ">"))
        refuse_broken(r, closing,
                      arena_format(r->arena, "expected </%.60s>, to close the tag on line %zu", tag,
                                   place_locate(element->place).line));
}

static XmlNode *read_element(Reader *r, bool is_kept) {
    XmlNode *element = NEW(r->arena, XmlNode, 1);
    *element = (XmlNode){.place = place_at(r, r->next), .size = 1};
    if (++r->depth > MAX_XML_DEPTH)
        refuse(r->arena, element->place, "elements are nested past the limit of %d levels",
               MAX_XML_DEPTH);
    if (!take(r, "<"))
        refuse_broken(r, r->next, "expected a tag");
    const char *tag = element->name = read_name(r);
    const size_t outer_namespaces = r->namespaces.count;
    read_attributes(r, element);
    resolve_names(r, element, is_kept);
    if (take(r, ">"))
        read_content(r, element, tag, is_kept && !is_commentary(element));
    else if (!take(r, "/>"))
        refuse_broken(r, r->next, "expected > or />");
    r->namespaces.count = outer_namespaces;
    r->depth--;
    return element;
}

const XmlNode *xml_read(Arena *arena, const Source *file) {
    Reader r = {arena, file, .next = file->text};
    PUSH(arena, r.namespaces, (Namespace){"xml", "xml"});
    skip_remarks(&r);
    const XmlNode *root = read_element(&r, true);
    skip_remarks(&r);
    if (*r.next)
        refuse_broken(&r, r.next, "there is more after the last closing tag");
    return root;
}

const char *xml_attribute(const XmlNode *element, const char *name) {
    for (size_t i = 0; i < element->attributes.count; i++)
        if (strcmp(element->attributes.items[i].name, name) == 0)
            return element->attributes.items[i].value;
    return NULL;
}

const XmlNode *xml_child(const XmlNode *element, const char *name) {
    const XmlNode *child = element ? element->children : NULL;
    while (child && !xml_is(child, name))
        child = child->next;
    return child;
}
