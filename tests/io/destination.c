#include "support/support.h"

SUITE(destination);

static const char blows_up[] = "equations = `y' = y^2`; initial = { y = 1; }; t_end = 2;";

Test(destination, a_complete_file_replaces_the_earlier_one_and_keeps_its_mode_and_link) {
    const Output output =
        shell("echo old >real; chmod 600 real; ln -s real link; befint run lorenz -o link && test "
              "-L link && head -n 1 real && stat -c %%a real && ls");
    cr_expect_str_eq(output.out, "t,x,y,z\n600\nlink\nreal\n");
}

Test(destination, an_earlier_file_survives_failure_and_bad_input) {
    write_file("out.csv", "old");
    expect_exit(shell("befint run lorenz -s step=-1 -o out.csv"), 2, "step");
    cr_expect_null(read_file("out.csv.partial"));
    expect_exit(befint("run", blows_up, "-o out.csv"), 1, "out.csv.partial");
    cr_expect_str_eq(read_file("out.csv"), "old");
    cr_expect(matches(read_file("out.csv.partial"), "^t,y\n0,1\n"));
}

Test(destination, an_earlier_file_survives_a_signal_and_the_rows_end_whole) {
    static const char *const commands[] = {"run lorenz", "sweep lorenz -p r=11,12,13"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        write_file("out.csv", "old");
        const Output output = shell("rm -f *.partial; befint %s -s step=1e-12 -s output.every=1e-7 "
                                    "-o out.csv & until test -s out.csv.partial; do sleep 0.02; "
                                    "done; befint run lorenz -o out.csv; kill $!; wait $!",
                                    commands[i]);
        expect_exit(output, 128 + 15, "another process.*interrupted.*out.csv.partial");
        cr_expect_str_eq(read_file("out.csv"), "old");
        cr_expect(matches(read_file("out.csv.partial"), "\n$"));
    }
}

Test(destination, a_full_disk_is_status_3) {
    write_file("out.csv", "old");
    expect_exit(shell("befint run lorenz -o /dev/full"), 3, "No space");
    expect_exit(shell("befint sweep lorenz -p r=1,2 >/dev/full"), 3, "No space");
    expect_exit(shell("befint --help >/dev/full"), 3, "No space");
    expect_exit(shell("ulimit -f 200; befint run lorenz -s step=1e-4 -o out.csv"), 3, "too large");
    cr_expect_str_eq(read_file("out.csv"), "old");
    expect_exit(shell("befint run lorenz -o missing/out.csv"), 3, "No such file");
}

Test(destination, a_closed_pipe_ends_the_work_quietly) {
    expect_exit(shell("befint run lorenz -s step=1e-12 | head -n 2"), 0, "^$");
    expect_exit(shell("befint sweep lorenz -s step=0.1 -p 'r=linspace(1, 2, 1e11)' | head -n 2"), 0,
                "^$");
}

Test(destination, no_input_is_overwritten) {
    write_file("model.partial", "equations = `y' = -y`; initial = { y = 1; }; t_end = 1;");
    write_file("part.cfg", "step = 0.5;");
    write_file("m.cfg", "problem = `model.partial`;\n@include `part.cfg`");
    write_file("points.csv", "step\n0.1\n");
    static const char *const commands[] = {"run m.cfg -o ./m.cfg",
                                           "run m.cfg -o part.cfg",
                                           "run m.cfg -o model",
                                           "run - -o m.cfg <m.cfg",
                                           "run m.cfg -s output.file=m.cfg",
                                           "sweep m.cfg --points points.csv -o points.csv"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        expect_exit(shell("befint %s", commands[i]), 2, "is an input");
}
