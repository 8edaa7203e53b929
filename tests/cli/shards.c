#include "support/support.h"

SUITE(shards);

static const char config[] = "problem = `lorenz`; output = { file = `all.csv`; };"
                             "sweep = { parameters = { r = `linspace(10, 30, 8)`; }; };";

Test(shards, several_do_not_share_the_configs_output_file) {
    expect_exit(befint("sweep", config, "--shard 1/1"), 0, "^$");
    expect_exit(shell("mv all.csv whole.csv; for k in 1 2 3; do befint sweep m.cfg --shard $k/3; "
                      "done | cmp - whole.csv"),
                0, "warning: output.file is ignored");
    cr_expect_null(read_file("all.csv"));
}

Test(shards, a_file_named_on_the_command_line_is_written) {
    expect_exit(befint("sweep", config, "--shard 1/2 -o a.csv"), 0, "^$");
    expect_exit(befint("sweep", config, "--shard 2/2 -s output.file=b.csv"), 0, "^$");
    expect_exit(shell("befint sweep m.cfg && cat a.csv b.csv | cmp - all.csv"), 0, "^$");
    expect_exit(shell("befint sweep m.cfg --shard 2/2 -s output.file= | cmp - b.csv"), 0, "^$");
}

// Runs scripts/slurm-sweep where the queue is empty and sbatch does the one task at once.
static Output slurm_sweep(const char *output, const char *arguments) {
    write_file("sbatch", "#!/bin/sh\nfor job; do :; done\nSLURM_ARRAY_TASK_ID=1 bash `$job`\n");
    write_file("squeue", "#!/bin/sh\n");
    write_file("scontrol", "#!/bin/sh\n");
    return shell("chmod +x sbatch squeue scontrol; PATH=\"$PWD:$PATH\" '%s' -n 2 --max-tasks=1 -o "
                 "%s -- m.cfg -p k=1,2 %s",
                 source_path("scripts/slurm-sweep"), output, arguments);
}

static void write_model_in_parts(void) {
    write_file("m.cfg", "problem = `model.cfg`;\n@include `part.cfg`\n");
    write_file("model.cfg", "equations = `y' = k*f(t)`; initial = { y = 0; }; t_end = 1;"
                            "parameters = { k = 1; }; tables = { f = `f.csv`; };");
    write_file("part.cfg", "output = { file = `all.csv`; };");
    write_file("f.csv", "0,1\n1,1\n");
    write_file("g.csv", "0,2\n1,2\n");
}

Test(shards, slurm_sweep_writes_only_its_own_output_whatever_the_config_names) {
    write_model_in_parts();
    write_file("all.csv", "old");
    write_file("joined.csv", "old");
    expect_exit(slurm_sweep("joined.csv", ""), 0, "submitting shards 1-2");
    cr_expect_str_eq(read_file("joined.csv"), shell("befint sweep m.cfg -p k=1,2 -o -").out);
    cr_expect_str_eq(read_file("all.csv"), "old");
}

Test(shards, slurm_sweep_overwrites_no_input) {
    write_model_in_parts();
    FOR_EACH_OF(input, "m.cfg", "model.cfg", "part.cfg", "f.csv")
        expect_exit(slurm_sweep(*input, ""), 2, "is an input");
    expect_exit(slurm_sweep("g.csv", "-s tables.f=f.csv,g.csv"), 2, "is an input");
    // Asking whether a file is an input must not add a header to it.
    write_file("joined.csv", "old");
    write_file("joined.csv.parts", "not a folder");
    expect_exit(slurm_sweep("joined.csv", "--header"), 3, "cannot make a folder");
    cr_expect_str_eq(read_file("joined.csv"), "old");
}

Test(shards, slurm_sweep_joins_no_parts_from_before_an_input_changed) {
    write_model_in_parts();
    const char *arguments = "-q -s tables.f=f.csv,g.csv";
    expect_exit(slurm_sweep("joined.csv", arguments), 0, "submitting");
    FOR_EACH_OF(input, "m.cfg", "model.cfg", "part.cfg", "g.csv") {
        const char *before = read_file(*input);
        write_file(*input, FORMAT("%s\n", before));
        expect_exit(slurm_sweep("joined.csv", arguments), 2, "different sweep");
        write_file(*input, before);
    }
    expect_exit(slurm_sweep("joined.csv", arguments), 0, "^$");
}
