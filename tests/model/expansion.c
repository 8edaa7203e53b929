#include "support/support.h"

SUITE(expansion);

static const char *repeated(const char *format, int count) {
    Text text = {0};
    for (int i = 0; i < count; i++)
        text_add(arena, &text, FORMAT(format, i, i + 1, i + 1));
    return text.items;
}

Test(expansion, a_chain_of_helpers_can_be_of_any_length_in_either_order) {
    const char config[] = "equations = `y' = c[N] + d[0]; c[0] = t; c[i] = c[i-1] + 1 for i = "
                          "1..N; d[i] = d[i+1] + 2 for i = 0..N - 1; d[N] = %s`; parameters = { N "
                          "= 30000; }; initial = { y = 0; }; t_end = 1; step = 1;";
    cr_expect_eq(number_at(run(FORMAT(config, "t"), ""), -1, "y"), 90002);
    expect_exit(befint("run", FORMAT(config, "d[0]"), ""), 2, "circular");
}

Test(expansion, what_cannot_fit_is_refused) {
    const char *const table[] = {
        FORMAT("y' = %sy", repeated("(", 5000)),
        FORMAT("y' = %sy", repeated("-", 5000)),
        FORMAT("y' = f0(y); f60(x) = x; %s", repeated("f%d(x) = f%d(x) + f%d(x + 1);", 60)),
        FORMAT("y' = f0(y); f9000(x) = x; %s", repeated("f%d(x) = f%d(x);", 9000)),
        FORMAT("y' = sum(y for i = 1..h0); %s h9000 = 1", repeated("h%d = h%d + 1;", 9000)),
        "y' = sum(i*y for i = 1..1e9)",
        "w[i,j]' = 1 for i = 1..1e6, j = 1..1e6",
        "u[1]' = 1; u[1e9]' = 1",
        "u[i]' = sum(sin(u[i] - u[j]) for j = 1..2e4) for i = 1..2e4",
        "s = sum(u[i] for i = 1..2e4); u[i]' = s*u[i] for i = 1..2e4",
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(befint("run",
                           FORMAT("equations = `%s`; initial = { * = 1; }; t_end = 1;", table[i]),
                           ""),
                    2, "limit");
    expect_exit(shell("befint run heat -p N=20000 -s linear_solver=dense"), 2, "limit");
}
