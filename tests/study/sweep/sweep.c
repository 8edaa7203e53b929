#include "support/support.h"

SUITE(sweep);

Test(sweep, the_bytes_depend_on_neither_threads_nor_shards) {
    static const char *const kinds[] = {"-s step=0.02 -s method=be-filter,bdf2",
                                        "-s rtol=1e-3,1e-4",
                                        "-s rtol=1e-3 -s linear_solver=sparse,banded",
                                        "-s step=0.02 -s t_end=2,3 -s output.rows=steps"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const char *sweep = FORMAT(
            "befint sweep lorenz -p sigma=10 -p b=8/3 -s t_end=30 -p 'r=linspace(20, 40, 37)' %s",
            kinds[i]);
        const Output one = shell("%s -j 1", sweep);
        cr_assert(one.status == 0 && strcmp(text_at(one, -1, "run"), "74") == 0, "%s", one.err);
        cr_expect(strcmp(shell("%s -j 7", sweep).out, one.out) == 0, "%s", sweep);
        cr_expect(
            strcmp(shell("for k in 1 2 3 4 5; do %s --shard $k/5; done", sweep).out, one.out) == 0,
            "%s", sweep);
    }
    cr_expect_str_eq(shell("befint sweep lorenz -p r=1,2 --shard 3/3").out, "");
}

Test(sweep, runs_longer_than_a_buffer_wait_their_turn_behind_a_slow_reader) {
    const char sweep[] =
        "befint sweep lorenz -p r=10,11,12,13,14 -s step=2e-4 -s output.rows=steps";
    cr_expect_str_eq(shell("%s -j 3 | (sleep 0.3; cksum)", sweep).out,
                     shell("%s -j 1 | cksum", sweep).out);
}

Test(sweep, lanes_agree_with_the_ordinary_path) {
    const char config[] =
        "equations = `x'' = -k*sin(x) + cos(t)/2 - x'^3; e = x'^2*k`; parameters = { k = 1; }; "
        "initial = { x = `k/2`; x_t = 0; }; output = { columns = `t,x,e`; };";
    const char axes[] = "-q --stats -p k=1,2,3 -s t_end=3,-0.35 -s step=0.1,0.013 -s "
                        "newton=full,linear -s nu=auto,0.3 -s method=be,be-filter,bdf2";
    const Output lanes = befint("sweep", config, axes),
                 ordinary = befint("sweep", config, FORMAT("%s -s linear_solver=dense", axes));
    expect_exit(lanes, 0, "\"lanes\"");
    expect_exit(ordinary, 0, "\"dense\"");
    cr_assert(lanes.rows == 144 && statistic(lanes, "steps") == statistic(ordinary, "steps"));
    for (long i = 0; i < 144; i++) {
        EXPECT_NEAR(number_at(lanes, i, "x"), number_at(ordinary, i, "x"), 1e-11);
        EXPECT_NEAR(number_at(lanes, i, "e"), number_at(ordinary, i, "e"), 1e-11);
    }
}

static const char blow_up[] = "equations = `y' = y^2`; initial = { y = 1; }; t_end = 1;";

Test(sweep, a_failed_run_costs_only_itself_and_the_file_is_complete) {
    expect_exit(befint("sweep", blow_up, "-s step=0.01 -i y=0.1,2,0.2,3 -o out.csv"), 1,
                "2 of 4 runs failed.*run 2");
    const Output output = shell("cat out.csv");
    cr_expect_str_eq(column_text(output, "status"), "ok newton ok newton");
    EXPECT_NEAR(number_at(output, 2, "y"), 0.25, 1e-5);
    cr_expect(
        matches(column_text(befint("sweep", blow_up, "-i y=2,0.1 -s output.every=0.4"), "status"),
                "^ok ok blowup ok ok ok ok$"));
    cr_expect(
        matches(column_text(befint("sweep", blow_up, "-i y=2 -s output.rows=steps"), "status"),
                "^(ok )+blowup$"));
}

Test(sweep, each_cause_has_its_word) {
    const char config[] =
        "equations = `y' = if(k == 1, log(-y), if(k == 2, (t - 1.5)*sign(y - 0.5), if(k == 3, "
        "-1/y, -y)))`; initial = { y = 1; }; t_end = 2;";
    cr_expect_str_eq(column_text(befint("sweep", config, "-p k=1,2,3"), "status"),
                     "nan chatter singularity");
    cr_expect_str_eq(column_text(befint("sweep", config,
                                        "-p k=4 -s method=bdf -s max_steps=2 -s min_step=0,0.5"),
                                 "status"),
                     "max_steps min_step");
}

Test(sweep, causes_are_listed_in_run_order_whatever_the_threads) {
    const char config[] =
        "equations = `y' = if(k == 1, log(-y), if(k == 2, (t - 1.5)*sign(y - 0.5), "
        "-1/y))`; initial = { y = 1; }; t_end = 2;";
    FOR_EACH_OF(threads, "1", "2", "3", "6")
        expect_exit(befint("sweep", config, FORMAT("-p k=2,3,1,3,1,3 --no-lanes -j %s", *threads)),
                    1, "6 of 6 runs failed .1 chatter, 3 singularity, 2 nan.; the first, run 1:");
}

Test(sweep, axes_come_in_order_and_formulas_follow_them) {
    const char config[] =
        "equations = `y' = a + step`; parameters = { a = `10*k`; step = 0; }; initial = { y = `k`; "
        "}; t_end = `k`; step = `k/2`;"
        "sweep = { parameters = { step = [5, 6]; k = [1, `4/2`]; }; method = [`BE`]; };";
    cr_expect_str_eq(befint("sweep", config, "-p step=0,k").out,
                     "run,k,method,step,t,y,status\n1,1,be,0,1,11,ok\n2,1,be,1,1,12,ok\n3,2,be,0,2,"
                     "42,ok\n4,2,be,2,2,46,ok\n");
    cr_expect(matches(befint("sweep", config, "-p k=1 -s step=1,2 -s output.columns=y").out,
                      "^run,parameters.step,method,step,y,status\n"));
    cr_expect(matches(
        shell("befint sweep lorenz -p r=1,2 -s output.columns=r -s 'atol=geomspace(1e-9, 1e-7, 3)'")
            .out,
        "^run,parameters.r,atol,r,status\n1,1,1e-09,1,ok\n2,1,1e-08"));
}

Test(sweep, arrays_can_be_values_and_can_change_size) {
    cr_expect(matches(shell("befint sweep heat -p N=2 -s t_end=0 -i 'u=[1,2],-i'").out,
                      "\n1,\"\\[1,2\\]\",0,1,2,ok\n2,'-i,0,-1,-2,ok\n"));
    const Output output =
        shell("befint sweep heat -p N=9,19,39 -s t_end=0.1,0.2 -s output.columns=mean");
    for (long i = 0; i < 6; i++) {
        const double n = number_at(output, i, "N"), half = PI / (n + 1) / 2;
        EXPECT_NEAR(number_at(output, i, "mean"),
                    exp(-number_at(output, i, "t_end") * pow(2 * (n + 1) * sin(half), 2)) /
                        tan(half) / n,
                    1e-5);
    }
}

Test(sweep, bad_axes_are_refused_before_the_first_run) {
    static const char *const table[][2] = {
        {"heat -p N=3,4", "columns"},
        {"lorenz -s problem=lorenz,sussman", "problem"},
        {"lorenz -s step=0.1,0.2,-1", "positive.*run 3"},
        {"lorenz -s method=be,oops", "oops"},
        {"lorenz -p rr=1,2", "mean 'r'"},
        {"lorenz -i w=1,2", "not a state"},
        {"lorenz -p 'r=linspace(1, 2, 1e7)' -p 'b=linspace(1, 2, 1e7)'", "limit"},
        {"lorenz -s 'step=linspace(1, -1, 1e6)'", "positive"},
        {"lorenz -p r=1,2 -p 'b=linspace(0, r, 3)'", "axis too"},
        {"lorenz -s method=be,bdf -s control=fixed,smooth -s step=1", "always"},
        {"lorenz --shard 3/2", "1 to 2"},
        {"lorenz --shard 2", "K/N"},
        {"lorenz -j 0", "-j"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(shell("befint sweep %s", table[i][0]), 2, table[i][1]);
    expect_exit(befint("sweep", "equations = `status' = 1`; initial = { * = 0; }; t_end = 1;", ""),
                2, "'status'");
    expect_exit(befint("sweep", "problem = `lorenz`; sweep = { r = [1, 2]; };", ""), 2,
                "parameters");
    expect_exit(
        befint("sweep", "problem = `lorenz`; sweep = { output = { every = [1, 2]; }; };", ""), 2,
        "output");
}

Test(sweep, a_bad_run_that_the_check_passed_over_is_marked) {
    const char config[] = "equations = `y' = a`; parameters = { a = `1/(k - 1)`; }; initial = { y "
                          "= 0; }; t_end = 1; step = 1;";
    const Output output = befint("sweep", config, "-p 'k=linspace(0, 9999, 10000)'");
    expect_exit(output, 1, "1 invalid.*run 2.*finite");
    cr_expect(output.rows == 10000 && matches(output.out, "\n2,1,,,invalid\n3,2,1,1,ok\n"));
}
