#include "import/import.h"

#include "import/reply.h"
#include "io/coprocess.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Arena *arena;
    Text text;
    const char *next;
    LIST(const Source *) files;
} Reply;

typedef struct {
    RecordKind kind;
    size_t number;
    Place place;
    const char *text, *hint;
} Record;

// Beside befint, as it is both built and installed; or else on the PATH.
static const char *importer_path(Arena *arena) {
    char self[PATH_MAX] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) <= 0)
        return IMPORTER_NAME;
    const char *path = path_beside(arena, self, IMPORTER_NAME);
    return access(path, F_OK) == 0 ? path : IMPORTER_NAME;
}

static bool gather(void *context, const char *bytes, size_t count) {
    Reply *reply = context;
    text_add_bytes(reply->arena, &reply->text, bytes, count);
    return true;
}

static void ask_importer(Reply *reply, const Source *file) {
    Arena *arena = reply->arena;
    char buffer[1 << 14];
    Stream sink = {buffer, buffer, buffer + sizeof buffer, gather, reply, false};
    char *const words[] = {(char *)importer_path(arena), BEFINT_VERSION, (char *)file->name, NULL};
    Coprocess importer;
    const int error = coprocess_start(&importer, words, &sink);
    if (error == ENOENT)
        fail_system(arena,
                    "%s is read as SBML, and the importer " IMPORTER_NAME
                    " is neither beside befint nor on the PATH\ninstall libSBML (libsbml5-dev on "
                    "Debian; 'scripts/install-packages sbml' does it), and build befint again",
                    file->name);
    if (error)
        fail_system(arena, "cannot start %s: %s", words[0], strerror(error));
    deliver_to_coprocess(&importer, file->text, file->length);
    if (!coprocess_finish(&importer))
        fail_system(arena,
                    "%s gave up on %s\ncheck that libSBML is installed, and that the file is valid "
                    "SBML",
                    IMPORTER_NAME, file->name);
    stream_flush(&sink);
    reply->next = reply->text.items;
}

static const char *next_field(Reply *reply) {
    const char *field = reply->next;
    if (!field || field >= reply->text.items + reply->text.count)
        fail_system(reply->arena, "the answer of " IMPORTER_NAME " is cut short");
    reply->next += strlen(field) + 1;
    return field;
}

static size_t next_number(Reply *reply) {
    return strtoul(next_field(reply), NULL, 10);
}

static Record next_record(Reply *reply) {
    Record record = {.kind = (RecordKind)next_number(reply)};
    record.number = next_number(reply);
    const size_t file = next_number(reply), offset = next_number(reply);
    if (file < reply->files.count && offset <= reply->files.items[file]->length)
        record.place = (Place){reply->files.items[file], offset};
    record.text = next_field(reply);
    record.hint = next_field(reply);
    return record;
}

const Source *import_sbml(Inputs *inputs, const Source *file, UnsetList *unset) {
    Arena *arena = inputs->arena;
    Reply reply = {.arena = arena};
    PUSH(arena, reply.files, file);
    ask_importer(&reply, file);

    LIST(Origin) origins = {0};
    PUSH(arena, origins, (Origin){0, {file, 0}});
    for (;;) {
        const Record record = next_record(&reply);
        Error error;
        switch (record.kind) {
        case RECORD_FILE: // for messages to quote, and so that no output replaces it
            PUSH(arena, reply.files, input_read(inputs, record.text, (Place){file, 0}));
            break;
        case RECORD_WARNING: warn(arena, record.place, "%s\n%s", record.text, record.hint); break;
        case RECORD_ERROR:
            error_set(&error, (Status)record.number, record.place, "%s\n%s", record.text,
                      record.hint);
            arena_raise(arena, &error);
        case RECORD_UNSET_PARAMETER:
        case RECORD_UNSET_STATE:
            PUSH(arena, *unset,
                 (Unset){record.text, record.kind == RECORD_UNSET_STATE, record.place});
            break;
        case RECORD_ORIGIN:
            if (record.place.source)
                PUSH(arena, origins, (Origin){record.number, record.place});
            break;
        case RECORD_CONFIG:
            return arena_copy(arena,
                              &(Source){file->name, record.text, strlen(record.text),
                                        .origins = origins.items, .origin_count = origins.count},
                              1, sizeof(Source));
        }
    }
}
