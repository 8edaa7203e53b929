#include "base/spelling.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "cli/message.h"
#include "io/standard_streams.h"

#include <gsl/gsl_errno.h>
#include <signal.h>

static const Command *find_command(Arena *arena, const char *name) {
    Suggestion suggestion = {.typed = name};
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        suggestion_offer(&suggestion, (*command)->name);
    }
    const char *otherwise =
        name[0] == '-' ? "the command comes first; see 'befint --help'"
                       : arena_format(arena, "to integrate a file: befint run %.60s", name);
    refuse(arena, NOWHERE, "unknown command '%.60s'\n%s", name,
           suggestion_hint(arena, &suggestion, otherwise));
}

// The version if `command` is NULL and `version` is set; otherwise help.
static void inform(Invocation *invocation, const Command *command, bool version) {
    invocation->arguments = (Arguments){0};
    Stream *out = begin_output(invocation, NULL);
    if (command)
        print_help(invocation->arena, command, out);
    else if (version)
        stream_text(out, "befint " BEFINT_VERSION "\n");
    else
        print_overview(out);
    end_output(invocation, &(Result){0}, true);
}

static void dispatch(void *context) {
    Invocation *invocation = context;
    Arena *arena = invocation->arena;
    char **words = invocation->words;
    if (!words[0])
        refuse(arena, NOWHERE,
               "no command given\nusage: befint COMMAND [OPTION]...; try 'befint run lorenz', or "
               "'befint --help'");
    const bool version = strcmp(words[0], "--version") == 0;
    if (version || strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
        strcmp(words[0], "help") == 0) {
        inform(invocation, words[1] && !version ? find_command(arena, words[1]) : NULL, version);
        return;
    }
    const Command *command = find_command(arena, words[0]);
    arguments_parse(arena, &invocation->arguments, command->name, command->options | TAKES_ALWAYS,
                    strchr(command->operand, ' '), words + 1);
    const char *operand = invocation->arguments.operand;
    if (invocation->arguments.last[OPTION_HELP])
        inform(invocation, command, false);
    else if (operand && !*command->operand)
        refuse(arena, NOWHERE, "%s takes no argument, but got '%.60s'", command->name, operand);
    else if (!operand && *command->operand && *command->operand != '[')
        refuse(arena, NOWHERE, "%s needs its %s\nfor example: %s", command->name, command->operand,
               command->example);
    else
        command->run(invocation);
}

int main(int argc, char **argv) {
    if (!standard_streams_reserve()) {
        print_note("a standard stream is closed, and /dev/null cannot be opened in its place");
        return STATUS_SYSTEM;
    }
    gsl_set_error_handler_off();
    // As errors from write, these can be told apart and answered.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    Invocation invocation = {.arena = arena_create(), .words = argv + (argc > 0)};
    if (!invocation.arena) {
        print_note("out of memory");
        return STATUS_SYSTEM;
    }
    invocation.inputs.arena = invocation.arena;
    Error error;
    if (!arena_try(invocation.arena, dispatch, &invocation, &error))
        abandon(&invocation, &error);
    arena_destroy(invocation.arena);
    pass_on_interrupt();
    return (int)invocation.status;
}
