#include "support/support.h"

SUITE(headroom);

enum { LEAST_KB = 16000, MOST_KB = 400000 };

// `body` is an awk program that prints settings. The limit rises until they have been parsed, which
// shows in the refusal of the key `bulk`.
static void expect_no_crash(const char *body) {
    if (shell("ulimit -v %d; befint list 2>/dev/null", LEAST_KB).status != 0)
        cr_skip_test("this build cannot start under a memory limit, as with a sanitizer");
    shell("awk 'BEGIN { %s }' >m.cfg", body);
    int limit = LEAST_KB;
    for (; limit < MOST_KB; limit += limit / 12) {
        const Output output = shell("ulimit -v %d; befint check m.cfg", limit);
        if (output.status == 2 && matches(output.err, "bulk"))
            break;
        expect_exit(output, 3, "out of memory");
    }
    cr_expect(limit > LEAST_KB && limit < MOST_KB, "parsed at %d kB", limit);
}

Test(headroom, one_long_string) {
    expect_no_crash("printf \"bulk = \\\"\"; for (i = 0; i < 6e5; i++) printf \"0123456789\"; "
                    "print \"\\\";\"");
}

Test(headroom, many_strings) {
    expect_no_crash("printf \"bulk = [\"; for (i = 0; i < 15e4; i++) printf \"\\\"%d\\\", \", i; "
                    "print \"];\"");
}

Test(headroom, many_numbers) {
    expect_no_crash("printf \"bulk = [\"; for (i = 0; i < 2e5; i++) printf \"1, \"; print \"];\"");
}

Test(headroom, many_nested_lists) {
    expect_no_crash(
        "printf \"bulk = (\"; for (i = 0; i < 2e4; i++) printf \"((((((1)))))), \"; print \");\"");
}

Test(headroom, many_keys) {
    expect_no_crash("print \"bulk = {\"; for (i = 0; i < 45000; i++) print \"k\" i \" = { a = 1; "
                    "};\"; print \"};\"");
}
