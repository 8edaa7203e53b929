#include "import/sbml/submodels.h"

#include "import/sbml/limits.h"

typedef struct {
    SbmlFiles *files;
    Arena *arena;
    Definitions found;
} Search;

static bool has_id(const XmlNode *node, const char *id) {
    const char *own = node ? xml_attribute(node, "id") : NULL;
    return own && strcmp(own, id) == 0;
}

static const XmlNode *listed(const SbmlFile *file, const char *list_name, const char *id) {
    const XmlNode *list = xml_child(file->root, list_name), *item = list ? list->children : NULL;
    while (item && !has_id(item, id))
        item = item->next;
    return item;
}

static const XmlNode *own_model(Arena *arena, const SbmlFile *file) {
    const XmlNode *model = xml_child(file->root, "model");
    if (!model)
        refuse(arena, file->root->place, "this SBML file holds no model");
    return model;
}

// Follows the modelRef of a submodel or an external definition.
static Definition follow(Search *s, const SbmlFile *file, const XmlNode *user) {
    for (int hops = 0; hops <= MAX_SUBMODEL_DEPTH; hops++) {
        const char *id = xml_attribute(user, "modelRef");
        if (!id && hops == 0)
            refuse(s->arena, user->place, "this submodel has no modelRef");
        if (!id || has_id(xml_child(file->root, "model"), id))
            return (Definition){file, .model = own_model(s->arena, file)};
        const XmlNode *model = listed(file, "listOfModelDefinitions", id),
                      *external = listed(file, "listOfExternalModelDefinitions", id);
        if (model)
            return (Definition){file, .model = model};
        if (!external)
            refuse(s->arena, user->place, "there is no model '%.60s' in %s", id,
                   file->source->name);
        file = files_open(s->files, external);
        user = external;
    }
    refuse(s->arena, user->place,
           "external models name each other in a cycle, or past the limit of %d levels",
           MAX_SUBMODEL_DEPTH);
}

static noreturn void refuse_depth(const Search *s, const XmlNode *submodel) {
    refuse(s->arena, submodel->place,
           "submodels hold each other in a cycle, or are nested past the limit of %d levels",
           MAX_SUBMODEL_DEPTH);
}

static bool has_rate_of(const XmlNode *node) {
    const char *symbol = xml_attribute(node, "definitionURL");
    bool found = symbol && strstr(symbol, "/symbols/rateOf");
    for (const XmlNode *child = node->children; child && !found; child = child->next)
        found = has_rate_of(child);
    return found;
}

static void add_part(Search *s, size_t whole_index, size_t part_index, const XmlNode *submodel) {
    Definition *whole = &s->found.items[whole_index];
    const Definition *part = &s->found.items[part_index];
    if (part->is_open || part->height >= MAX_SUBMODEL_DEPTH)
        refuse_depth(s, submodel);
    // libSBML would leave it in the time of the whole.
    if (part->has_rate_of && xml_attribute(submodel, "timeConversionFactor"))
        refuse(s->arena, submodel->place,
               "rateOf in a submodel that has a timeConversionFactor is not supported");
    whole->has_rate_of |= part->has_rate_of;
    PUSH(s->arena, whole->parts, part_index);
    whole->height = whole->height > part->height ? whole->height : part->height + 1;
    whole->submodels += 1 + part->submodels;
    whole->elements += part->model->size + part->elements;
    if (whole->submodels > MAX_SUBMODELS || whole->elements > MAX_SUBMODEL_ELEMENTS)
        refuse(s->arena, submodel->place,
               "written out, the model grows past the limit of %d submodels, or of %d elements in "
               "them",
               MAX_SUBMODELS, MAX_SUBMODEL_ELEMENTS);
}

static size_t include(Search *s, Definition definition, int depth) {
    size_t index = 0;
    for (; index < s->found.count; index++)
        if (s->found.items[index].model == definition.model)
            return index;
    definition.is_open = true;
    definition.has_rate_of = has_rate_of(definition.model);
    PUSH(s->arena, s->found, definition);
    const XmlNode *list = xml_child(definition.model, "listOfSubmodels");
    for (const XmlNode *item = list ? list->children : NULL; item; item = item->next) {
        if (!xml_is(item, "submodel"))
            continue;
        if (depth == MAX_SUBMODEL_DEPTH)
            refuse_depth(s, item);
        add_part(s, index, include(s, follow(s, definition.file, item), depth + 1), item);
    }
    s->found.items[index].is_open = false;
    return index;
}

Definitions submodels_find(SbmlFiles *files, const SbmlFile *file) {
    Search s = {files, .arena = files->inputs.arena};
    include(&s, (Definition){file, .model = own_model(s.arena, file)}, 0);
    return s.found;
}
