#include "support/support.h"

SUITE(standard_streams);

static const char *closing(int mask) {
    return FORMAT("%s %s %s", mask & 1 ? "<&-" : "", mask & 2 ? ">&-" : "", mask & 4 ? "2>&-" : "");
}

Test(standard_streams, whichever_are_closed_a_file_gets_its_own_bytes_and_no_others) {
    // Each of these warns.
    static const char *const commands[] = {"sweep lorenz", "plot in.csv --log y"};
    shell("befint run lorenz -o in.csv");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        expect_exit(shell("befint %s -o wanted.txt", commands[i]), 0, "warning");
        for (int mask = 1; mask < 8; mask++)
            expect_exit(shell("rm -f out.txt; befint %s -o out.txt %s && cmp wanted.txt out.txt",
                              commands[i], closing(mask)),
                        0, "^");
    }
}

Test(standard_streams, writing_to_a_closed_one_is_status_3) {
    static const char *const commands[] = {"run lorenz", "--version", "run lorenz -o /dev/fd/1",
                                           "sweep lorenz -p r=1,2 --shard 9/9", "plot in.csv"};
    shell("befint run lorenz -o in.csv");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        for (int mask = 2; mask < 8; mask = (mask + 1) | 2)
            expect_exit(shell("timeout 20 befint %s %s", commands[i], closing(mask)), 3,
                        mask & 4 ? "^$" : "cannot write");
    expect_exit(shell("befint run lorenz -o /dev/stderr 2>&-"), 3, "^$");
}

Test(standard_streams, reading_a_closed_one_is_an_error) {
    expect_exit(shell("befint run - <&-"), 2, "cannot read <stdin>");
    expect_exit(shell("befint sweep lorenz --points - <&-"), 2, "cannot read <stdin>");
}
