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
