// befint-sbml, which befint runs to import a file. import/reply.h says what it answers.
#include "import/reply.h"
#include "import/sbml/limits.h"
#include "import/sbml/translate.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

// Each field is followed by a NUL.
#define RECORD_FORMAT "%d%c%zu%c%zu%c%zu%c%s%c%s%c"

typedef struct {
    const char *version, *path;
    SbmlFiles files;
    Translation translation;
} Request;

static void answer(const Request *request, RecordKind kind, size_t number, Place place,
                   const char *text, const char *hint) {
    size_t file = 0;
    while (file < request->files.list.count &&
           request->files.list.items[file]->source != place.source)
        file++;
    printf(RECORD_FORMAT, kind, 0, number, 0, file, 0, place.offset, 0, text, 0, hint, 0);
}

// Written before it is needed, since a signal handler can format nothing.
static char overtime_record[256];
static size_t overtime_length;

static void answer_overtime(int signal_number) {
    (void)signal_number;
    _exit(write(STDOUT_FILENO, overtime_record, overtime_length) < 0);
}

// Flattening takes time in the square of a submodel's size, and nothing else can stop libSBML.
static void limit_time(Arena *arena) {
    overtime_length =
        (size_t)snprintf(overtime_record, sizeof overtime_record, RECORD_FORMAT, RECORD_ERROR, 0,
                         (size_t)STATUS_BAD_INPUT, 0, (size_t)0, 0, (size_t)0, 0,
                         arena_format(arena, "importing this model is past the limit of %d seconds",
                                      MAX_IMPORT_SECONDS),
                         0, "large submodels are slow to flatten", 0);
    signal(SIGXCPU, answer_overtime);
    struct rlimit limit;
    if (getrlimit(RLIMIT_CPU, &limit) == 0 && limit.rlim_cur > MAX_IMPORT_SECONDS)
        setrlimit(RLIMIT_CPU, &(struct rlimit){MAX_IMPORT_SECONDS, limit.rlim_max});
}

static void translate(void *context) {
    Request *request = context;
    Inputs *inputs = &request->files.inputs;
    if (strcmp(request->version, BEFINT_VERSION) != 0)
        fail_system(inputs->arena,
                    IMPORTER_NAME " is of version " BEFINT_VERSION
                                  ", and befint of %s\ninstall both from one build",
                    request->version);
    limit_time(inputs->arena);
    // befint has held the file to the limit, and it may have grown since, on its way to UTF-8.
    inputs_allow(inputs, 3 * (size_t)MAX_CONFIG_BYTES);
    Source *source = arena_copy(inputs->arena, input_read(inputs, "-", NOWHERE), 1, sizeof *source);
    source->name = request->path;
    inputs_allow(inputs, MAX_CONFIG_BYTES);
    request->translation = translate_sbml(&request->files, source);
}

static void answer_translation(const Request *request) {
    const Translation *translation = &request->translation;
    for (const Error *warning; (warning = arena_take_warning(request->files.inputs.arena));)
        answer(request, RECORD_WARNING, 0, warning->place, warning->message, warning->hint);
    for (size_t i = 0; i < translation->unset.count; i++) {
        const Unset *unset = &translation->unset.items[i];
        answer(request, unset->is_state ? RECORD_UNSET_STATE : RECORD_UNSET_PARAMETER, 0,
               unset->place, unset->name, "");
    }
    for (size_t i = 0; i < translation->config.origins.count; i++) {
        const Origin *origin = &translation->config.origins.items[i];
        answer(request, RECORD_ORIGIN, origin->offset, origin->place, "", "");
    }
    answer(request, RECORD_CONFIG, 0, NOWHERE, translation->config.text.items, "");
}

int main(int argc, char **argv) {
    if (argc != 3 || isatty(STDIN_FILENO)) {
        fputs(IMPORTER_NAME " is run by befint; try 'befint show model.xml'\n", stderr);
        return STATUS_BAD_INPUT;
    }
    Arena *arena = arena_create();
    if (!arena)
        return STATUS_SYSTEM;
    Request request = {argv[1], argv[2], .files.inputs.arena = arena};
    Error error;
    const bool translated = arena_try(arena, translate, &request, &error);
    signal(SIGXCPU, SIG_IGN);
    for (size_t i = 1; i < request.files.list.count; i++)
        answer(&request, RECORD_FILE, 0, NOWHERE, request.files.list.items[i]->source->name, "");
    if (translated)
        answer_translation(&request);
    else
        answer(&request, RECORD_ERROR, error.status, error.place, error.message, error.hint);
    arena_destroy(arena);
    return fflush(stdout) == 0 ? STATUS_OK : STATUS_SYSTEM;
}
