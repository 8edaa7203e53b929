#include "cli/command.h"
#include "problem/option_values.h"
#include "study/sweep/execute.h"
#include "study/sweep/prepare.h"

enum { MAX_SHARDS = 1000000000 };

static SweepOptions read_options(const Invocation *invocation) {
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last, *shard = given[OPTION_SHARD];
    SweepOptions chosen = {thread_count(invocation), 1, 1,
                           .wants_verdict = wants_verdict(invocation)};
    if (shard && !strchr(shard, '/'))
        refuse(arena, NOWHERE,
               "--shard takes K/N, not '%.60s'\n--shard 2/8 does the second of eight blocks",
               shard);
    if (shard) {
        chosen.shards =
            option_count(arena, "the N of --shard K/N", strchr(shard, '/') + 1, 1, MAX_SHARDS);
        chosen.shard =
            option_count(arena, "the K of --shard K/N",
                         arena_text(arena, shard, strcspn(shard, "/")), 1, chosen.shards);
    }
    chosen.header = given[OPTION_HEADER] || (wants_header(invocation) && chosen.shard == 1);
    return chosen;
}

// Every shard reads the same config, so each would overwrite the last one's file.
static bool ignores_output_file(const Invocation *invocation, const Config *config, size_t shards) {
    const Setting *file = &config->settings[KEY_FILE];
    if (shards == 1 || !file->value || file->layer == LAYER_COMMAND_LINE ||
        invocation->arguments.last[OPTION_OUTPUT])
        return false;
    warn(invocation->arena, file->place,
         "output.file is ignored under --shard, and the rows go to standard output\ngive each "
         "shard its own -o");
    return true;
}

static void run(Invocation *invocation) {
    const SweepOptions chosen = read_options(invocation);
    const char *path = invocation->arguments.last[OPTION_POINTS_FILE];
    if (path && strcmp(path, "-") == 0 && strcmp(first_operand(invocation), "-") == 0)
        refuse(invocation->arena, NOWHERE,
               "the config and the points cannot both come from standard input");
    Config *config = load_file(invocation);
    inputs_allow(&invocation->inputs, MAX_CSV_BYTES);
    const Source *points = path ? input_read(&invocation->inputs, path, NOWHERE) : NULL;
    Sweep *sweep =
        sweep_prepare(config, invocation->overrides.items, invocation->overrides.count, points);
    if (!invocation->arguments.last[OPTION_NO_LANES])
        sweep_use_lanes(sweep, isa_best());
    if (sweep->axes.axes.count == 0)
        warn(invocation->arena, NOWHERE,
             "there are no axes, so this sweep is one run\ngive a list or a series, as in -p "
             "r=10,20,30");

    Stream *out = begin_output(
        invocation, ignores_output_file(invocation, config, chosen.shards) ? NULL : config);
    const Result result = sweep_write_csv(sweep, chosen, out, begin_monitoring(invocation, true));
    end_output(invocation, &result, result.error.status != STATUS_SYSTEM);
}

const Command sweep_command = {
    .name = "sweep",
    .operand = "FILE",
    .summary = "Make many runs over a grid or a table of points, as one CSV",
    .details =
        "A -s, -p or -i with a list, linspace(a, b, n) or geomspace(a, b, n) is an axis, as is\n"
        "each entry of the file's sweep group. The last axis varies fastest.\n",
    .example =
        "befint sweep lorenz -p 'r=linspace(10, 30, 201)' -s method=be,be-filter -s step=0.01",
    .options = TAKES_OVERRIDES | TAKES_CSV_OPTIONS | TAKES(OPTION_STATS) |
               TAKES(OPTION_POINTS_FILE) | TAKES(OPTION_JOBS) | TAKES(OPTION_SHARD) |
               TAKES(OPTION_NO_LANES),
    .run = run,
};
