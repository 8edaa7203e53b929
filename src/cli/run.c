#include "cli/command.h"
#include "study/runner/single.h"

static void run(Invocation *invocation) {
    Config *config = load_file(invocation);
    apply_overrides(invocation, config);
    Runner *runner = runner_for_config(config);
    Stream *out = begin_output(invocation, config);
    const Result result =
        single_run(runner, out, wants_header(invocation), wants_verdict(invocation),
                   begin_monitoring(invocation, false));
    end_output(invocation, &result, !result.error.status);
}

const Command run_command = {
    .name = "run",
    .operand = "FILE",
    .summary = "Integrate, and write the trajectory as CSV",
    .details = "",
    .example = "befint run lorenz -s step=0.01 -p r=28 -s output.columns=t,x",
    .help_teaches_configs = true,
    .options = TAKES_OVERRIDES | TAKES_CSV_OPTIONS | TAKES(OPTION_STATS),
    .run = run,
};
