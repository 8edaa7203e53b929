#include "cli/command.h"
#include "config/builtin.h"

#include <unistd.h>

static const char *imported_text(Invocation *invocation, const char *path) {
    Arena *arena = invocation->arena;
    if (strcmp(path, "-") != 0 && access(path, F_OK) != 0)
        refuse(arena, NOWHERE, "there is no built-in problem '%.60s', and no such file\n%s", path,
               builtin_suggest(arena, path));
    inputs_allow(&invocation->inputs, MAX_CONFIG_BYTES);
    const Source *file = input_read(&invocation->inputs, path, NOWHERE);
    if (!is_xml(file))
        refuse(arena, NOWHERE,
               "%s is neither SBML nor a built-in problem\n'befint check' prints what a config "
               "puts in force",
               file->name);
    UnsetList unset = {0};
    const Source *config = import_sbml(&invocation->inputs, file, &unset);
    for (size_t i = 0; i < unset.count; i++)
        warn(arena, unset.items[i].place,
             "the model needs a value for '%s', and leaves it unset\nfill it in, or give it with "
             "%s %s=VALUE",
             unset.items[i].name, unset.items[i].is_state ? "-i" : "-p", unset.items[i].name);
    return config->text;
}

static const char *builtin_text(Arena *arena, const Builtin *builtin) {
    return arena_format(
        arena,
        "%s\n# This runs as it is. The usual things to add ('befint run --help' lists all):\n"
        "# rtol = 1e-8; atol = 1e-12;           # tighter than the default\n"
        "# method = \"be-filter\"; step = 0.01;   # or a fixed step\n"
        "# output = { every = 0.1; };           # evenly spaced rows\n",
        builtin->text);
}

static void run(Invocation *invocation) {
    const char *name = first_operand(invocation);
    const Builtin *builtin = builtin_find(name);
    const char *text =
        builtin ? builtin_text(invocation->arena, builtin) : imported_text(invocation, name);
    stream_text(begin_output(invocation, NULL), text);
    end_output(invocation, &(Result){0}, true);
}

const Command show_command = {
    .name = "show",
    .operand = "NAME",
    .summary = "Print a built-in problem or an SBML file as a config to run or edit",
    .details = "",
    .example = "befint show pendulum > mine.cfg",
    .options = TAKES(OPTION_OUTPUT),
    .run = run,
};
