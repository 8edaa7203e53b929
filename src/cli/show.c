#include "cli/command.h"
#include "config/builtin.h"

static void run(Invocation *invocation) {
    const char *name = invocation->arguments.operand;
    const Builtin *builtin = builtin_find(name);
    if (!builtin)
        refuse(invocation->arena, NOWHERE, "there is no built-in problem '%.60s'\n%s", name,
               builtin_suggest(invocation->arena, name));
    stream_text(begin_output(invocation, NULL), builtin->text);
    end_output(invocation, &(Result){0}, true);
}

const Command show_command = {
    .name = "show",
    .operand = "NAME",
    .summary = "Print a built-in problem as a config to run or edit",
    .details = "",
    .example = "befint show pendulum > mine.cfg",
    .options = TAKES(OPTION_OUTPUT),
    .run = run,
};
