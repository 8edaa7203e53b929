#include "study/analysis/compare.h"
#include "cli/command.h"
#include "problem/option_values.h"

enum { DEFAULT_HALVINGS = 3, MAX_HALVINGS = 30 };

static void run(Invocation *invocation) {
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last;
    const size_t halvings =
        given[OPTION_HALVINGS]
            ? option_count(arena, "--halvings", given[OPTION_HALVINGS], 0, MAX_HALVINGS)
            : DEFAULT_HALVINGS;
    const Value text = value_from_option(
        arena, "--methods", given[OPTION_METHODS] ? given[OPTION_METHODS] : "be,be-filter,bdf2");
    Value names = value_split(arena, &text);
    Config *config = load_file(invocation);
    apply_overrides(invocation, config);
    const Comparison comparison = comparison_prepare(config, &names, (int)halvings);

    Stream *out = begin_output(invocation, NULL);
    const Result result = comparison_write_csv(&comparison, out, wants_header(invocation),
                                               begin_monitoring(invocation, false));
    end_output(invocation, &result, !result.error.status);
}

const Command compare_command = {
    .name = "compare",
    .operand = "FILE",
    .summary = "Set methods and step sizes side by side: error, cost, observed order",
    .details =
        "The error is the largest over all steps, against 'exact' or else a tight reference run.\n"
        "Each halving halves the step, or divides an adaptive run's tolerances by four.\n",
    .example = "befint compare quasi-periodic -s step=0.01 --methods be,be-filter",
    .options = TAKES_OVERRIDES | TAKES_CSV_OPTIONS | TAKES(OPTION_STATS) | TAKES(OPTION_METHODS) |
               TAKES(OPTION_HALVINGS),
    .run = run,
};
