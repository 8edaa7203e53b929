#include "cli/command.h"
#include "problem/describe.h"

static void run(Invocation *invocation) {
    describe_catalog(&invocation->inputs, begin_output(invocation, NULL));
    end_output(invocation, &(Result){0}, true);
}

const Command list_command = {
    .name = "list",
    .operand = "",
    .summary = "List the built-in problems and the methods",
    .details = "",
    .example = "befint list",
    .options = TAKES(OPTION_OUTPUT),
    .run = run,
};
