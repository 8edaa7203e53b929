#include "cli/command.h"
#include "config/builtin.h"

static void run(Invocation *invocation) {
    const char *name = invocation->arguments.operand;
    const Builtin *builtin = builtin_find(name);
    if (!builtin)
        refuse(invocation->arena, NOWHERE, "there is no built-in problem '%.60s'\n%s", name,
               builtin_suggest(invocation->arena, name));
    Stream *out = begin_output(invocation, NULL);
    stream_text(out, builtin->text);
    stream_text(out,
                "\n# This runs as it is. The usual things to add ('befint run --help' lists all):\n"
                "# rtol = 1e-8; atol = 1e-12;           # tighter than the default\n"
                "# method = \"be-filter\"; step = 0.01;   # or a fixed step\n"
                "# output = { every = 0.1; };           # evenly spaced rows\n");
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
