#include "import/sbml/files.h"

#include "import/import.h"

#include <ctype.h>
#include <stdlib.h>

// A package's URI ends in /NAME/versionN.
static const char *package_name(Arena *arena, const char *space) {
    const char *end = strrchr(space, '/'), *start = end;
    if (!end)
        return space;
    while (start > space && start[-1] != '/')
        start--;
    return arena_text(arena, start, (size_t)(end - start));
}

static void refuse_required_packages(Arena *arena, const XmlNode *root) {
    for (size_t i = 0; i < root->attributes.count; i++) {
        const XmlAttribute *attribute = &root->attributes.items[i];
        if (strcmp(attribute->name, "required") == 0 && xml_is_true(attribute->value) &&
            strcmp(attribute->space, COMP_SPACE) != 0)
            refuse(arena, attribute->place,
                   "the model requires the SBML package '%.60s', which is not supported\nof the "
                   "packages that change a model's meaning, befint reads only 'comp'",
                   package_name(arena, attribute->space));
    }
}

bool package_is_optional(const SbmlFile *file, const char *space) {
    for (size_t i = 0; i < file->root->attributes.count; i++) {
        const XmlAttribute *attribute = &file->root->attributes.items[i];
        if (strcmp(attribute->name, "required") == 0 && strcmp(attribute->space, space) == 0)
            return !xml_is_true(attribute->value);
    }
    return false;
}

const SbmlFile *files_add(SbmlFiles *files, const Source *source) {
    Arena *arena = files->inputs.arena;
    SbmlFile *file = NEW(arena, SbmlFile, 1);
    file->source = source;
    PUSH(arena, files->list, file);
    file->root = xml_read(arena, source);
    if (!xml_is(file->root, "sbml"))
        refuse(arena, file->root->place,
               "this is XML, but not SBML: it starts with <%.60s>\ngive a config, or an SBML file",
               file->root->name);
    refuse_required_packages(arena, file->root);
    file->is_level_3 = strncmp(file->root->space, LEVEL_3_SPACES, strlen(LEVEL_3_SPACES)) == 0;
    return file;
}

// A source is a URI, with its %20, inside XML, with its &amp;.
static const char *unescape(Arena *arena, const char *uri) {
    Text path = {0};
    text_add(arena, &path, "");
    while (*uri) {
        char byte = *uri;
        if (byte == '%' && isxdigit((unsigned char)uri[1]) && isxdigit((unsigned char)uri[2])) {
            byte = (char)strtol((char[]){uri[1], uri[2], 0}, NULL, 16);
            uri += 2;
        }
        uri += strncmp(uri, "&amp;", 5) == 0 ? 5 : 1;
        text_add_bytes(arena, &path, &byte, 1);
    }
    return path.items;
}

static const char *local_path(Arena *arena, const XmlNode *external) {
    const char *uri = xml_attribute(external, "source");
    if (!uri)
        refuse(arena, external->place, "this external model names no source");
    const char *path = strncmp(uri, "file:", 5) == 0 ? uri + 5 : uri;
    if (path[strcspn(path, ":/")] == ':' || strncmp(path, "//", 2) == 0)
        refuse(arena, external->place,
               "the source '%.100s' is a URL, and befint reads only local files\nsave that model "
               "beside this one, and give its file name as the source",
               uri);
    return path_beside(arena, external->place.source->name, unescape(arena, path));
}

typedef struct {
    Inputs *inputs;
    const char *path;
    Place named_at;
    const Source *source;
} Reading;

static void read_source(void *context) {
    Reading *reading = context;
    reading->source = input_read(reading->inputs, reading->path, reading->named_at);
}

// A model can name any file, so no message may quote one that is not SBML.
static const Source *read_sbml(Inputs *inputs, const char *path, Place named_at) {
    Reading reading = {inputs, path, named_at, NULL};
    Error error;
    if (!arena_try(inputs->arena, read_source, &reading, &error) &&
        (!error.place.source || error.place.source == named_at.source))
        arena_raise(inputs->arena, &error);
    const Source *source = reading.source;
    if (!source || !is_xml(source) ||
        !(strstr(source->text, "<sbml") || strstr(source->text, ":sbml ")))
        refuse(inputs->arena, named_at, "%s is not an SBML file", path);
    return source;
}

const SbmlFile *files_open(SbmlFiles *files, const XmlNode *external) {
    Arena *arena = files->inputs.arena;
    const char *path = local_path(arena, external);
    struct stat status;
    if (stat(path, &status) == 0)
        for (size_t i = 0; i < files->list.count; i++)
            if (same_file(files->inputs.files.items[i], file_identity(&status)))
                return files->list.items[i];
    const SbmlFile *file = files_add(files, read_sbml(&files->inputs, path, external->place));
    if (!file->is_level_3)
        refuse(arena, external->place, "%s is not of Level 3, as a submodel must be", path);
    return file;
}
