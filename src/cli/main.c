#include "base/spelling.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "cli/message.h"
#include "config/builtin.h"
#include "io/standard_streams.h"

#include <gsl/gsl_errno.h>
#include <signal.h>
#include <sys/stat.h>

static bool names_an_input(const char *name) {
    struct stat status;
    return builtin_find(name) || strpbrk(name, "./") ||
           (stat(name, &status) == 0 && S_ISREG(status.st_mode));
}

static const Command *find_command(Arena *arena, const char *name) {
    Words names = {0};
    Suggestion suggestion = {.typed = name};
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        suggestion_offer(&suggestion, (*command)->name);
        PUSH(arena, names, (*command)->name);
    }
    PUSH(arena, names, NULL);
    const bool is_csv = strrchr(name, '.') && same_choice(strrchr(name, '.'), ".csv");
    const char *hint =
        name[0] == '-' ? "the command comes first; see 'befint --help'"
        : names_an_input(name)
            ? arena_format(arena, "to %s it: befint %s %.60s", is_csv ? "draw" : "integrate",
                           is_csv ? "plot" : "run", name)
            : suggestion_hint(
                  arena, &suggestion,
                  arena_format(arena, "the commands are %s", choice_list(arena, names.items)));
    refuse(arena, NOWHERE, "unknown command '%.60s'\n%s", name, hint);
}

static size_t most_operands(const Command *command) {
    return strstr(command->operand, "...") ? SIZE_MAX
           : strchr(command->operand, ' ') ? 2
                                           : *command->operand != '\0';
}

// Prints the command's help, or without one the version or the overview.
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
                    most_operands(command), words + 1);
    if (invocation->arguments.last[OPTION_HELP])
        inform(invocation, command, false);
    else if (invocation->arguments.operands.count == 0 && *command->operand &&
             *command->operand != '[')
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
