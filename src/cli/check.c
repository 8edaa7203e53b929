#include "cli/command.h"
#include "problem/describe.h"
#include "study/sweep/prepare.h"
#include "study/sweep/selector.h"

typedef struct {
    const Config *config;
    const Runner *runner;
} SingleRun;

static void prepare_single(void *context) {
    SingleRun *single = context;
    single->runner = runner_for_config(single->config);
}

static void run(Invocation *invocation) {
    Arena *arena = invocation->arena;
    Config *config = load_file(invocation), *for_sweep = config_copy(arena, config);
    apply_overrides(invocation, config);
    SingleRun single = {.config = config};
    Error error;
    const bool runs = arena_try(arena, prepare_single, &single, &error);
    if (!runs && !config_value(config, KEY_SWEEP))
        arena_raise(arena, &error);
    const Sweep *sweep = config_value(config, KEY_SWEEP)
                             ? sweep_prepare(for_sweep, invocation->overrides.items,
                                             invocation->overrides.count, NULL)
                             : NULL;
    if (!runs) { // the axes supply something that the rest of the file lacks
        RunSelector *selector = NEW(arena, RunSelector, 1);
        selector_create(arena, selector, sweep);
        selector_select(selector, 0);
        single.runner = selector->current;
        warn(arena, error.place,
             "this file can be swept but not run: %s\nthe values shown are those of its first run",
             error.message);
    }

    Stream *out = begin_output(invocation, NULL);
    describe_setup(&single.runner->setup, out);
    if (sweep)
        describe_axes(&sweep->axes, out);
    end_output(invocation, &(Result){0}, true);
}

const Command check_command = {
    .name = "check",
    .operand = "FILE",
    .summary = "Validate without running, and print the states, parameters and settings",
    .details = "",
    .example = "befint check pendulum -s step=0.1",
    .options = TAKES_OVERRIDES | TAKES(OPTION_OUTPUT),
    .run = run,
};
