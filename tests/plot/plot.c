#include "support/support.h"

SUITE(plot);

Test(plot, each_format_is_what_its_name_says) {
    static const char *const table[][2] = {{"png", "^.PNG"}, {"svg", "^<\\?xml"}, {"pdf", "^%PDF"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        expect_exit(shell("befint run lorenz | befint plot -x x -y z -o picture.%s", table[i][0]),
                    0, "^");
        cr_expect(matches(shell("head -c 5 picture.%s | tr -c '[:print:]' .", table[i][0]).out,
                          table[i][1]));
    }
    cr_expect(matches(shell("befint run lorenz | befint plot --title Convection").out,
                      "Convection.*x .*y .*z "));
}

Test(plot, groups_arrays_points_and_log_axes_are_drawn) {
    expect_exit(shell("befint compare lorenz -s step=0.02 | befint plot -x step -y error --by "
                      "method --log xy --points -o a.svg"),
                0, "^$");
    cr_expect(matches(read_file("a.svg"), "method = be<.*method = be-filter<.*method = bdf2<"));
    expect_exit(shell("befint run heat -p N=9 | befint plot -y u -o b.svg"), 0, "^$");
    cr_expect(matches(read_file("b.svg"), ">u_1<.*>u_9<"));
    expect_exit(shell("befint run lorenz | befint plot --log y"), 0, "left off the log axis");
    expect_exit(
        shell("befint sweep lorenz -s max_steps=5,5000 2>/dev/null | befint plot -x max_steps"), 0,
        "1 rows are from runs that failed");
}

Test(plot, many_rows_are_thinned_but_a_single_spike_stays) {
    expect_exit(shell("awk 'BEGIN { print \"t,x\"; for (i = 0; i < 200000; i++) print i \",\" (i "
                      "== 77777)*900 }' | befint plot -o a.svg"),
                0, "^$");
    cr_expect(strlen(read_file("a.svg")) < 200000 && strstr(read_file("a.svg"), " 900<"));
}

Test(plot, names_cells_and_file_names_stay_text) {
    shell("printf '%%s\\n' 't,\"`touch a`;@x\"\" system(\"\"touch b\"\")\",g' "
          "'0,1,\"'\\''+system('\\''touch c'\\'')\\\\\"' '1,2,\"two' '!touch d\"' >in.csv");
    expect_exit(shell("befint plot in.csv --by g -o '|touch e `touch f`.svg'"), 0, "^$");
    cr_expect_str_eq(shell("ls | wc -l").out, "2\n");
    cr_expect(matches(shell("cat ./*.svg").out, "`touch a`;@x\" system\\(\"touch b\"\\)"));
}

Test(plot, nothing_to_draw_is_an_error_and_leaves_no_picture) {
    static const char *const table[][3] = {{"", "", "empty"},
                                           {"t,x\\n", "", "no rows"},
                                           {"t,x\\n0,a\\n", "", "no numbers"},
                                           {"t,x\\n0,1\\n1,a\\n", "", "row 3, column 'x'"},
                                           {"t,x\\n0,(5)\\n1,2\\n", "", "row 2, column 'x'"},
                                           {"t,x\\ns,m\\n1,2\\n", "", "row 2, column 't'"},
                                           {"t,x\\n0,-1\\n", "--log y", "positive"},
                                           {"t,xx\\n0,1\\n", "-y xy", "mean 'xx'"},
                                           {"0,1\\n1,2\\n", "", "header"},
                                           {"t\\n0\\n", "", "no column"},
                                           {"t,x\\n0,1\\n", "--log z", "x, y or xy"},
                                           {"t,x\\n0,1\\n", "-o a.jpg", "\\.png"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(shell("printf '%s' | befint plot -o a.png %s", table[i][0], table[i][1]), 2,
                    table[i][2]);
    expect_exit(
        shell("befint run lorenz | env PATH=/nowhere \"$(command -v befint)\" plot -o a.png"), 3,
        "gnuplot-nox");
    cr_expect_str_eq(shell("ls").out, "");
}

Test(plot, a_failed_write_is_status_3_and_leaves_the_earlier_picture) {
    static const char *const names[] = {"a.png", "a.svg", "a.pdf", "a.txt"};
    shell("befint run lorenz -o in.csv");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        write_file(names[i], "old");
        expect_exit(shell("ulimit -f 1; befint plot in.csv -o %s", names[i]), 3, "too large");
        cr_expect_str_eq(read_file(names[i]), "old");
    }
    expect_exit(shell("befint plot in.csv >/dev/full"), 3, "No space");
}

static Output plot_with_gnuplot(const char *script) {
    write_file("gnuplot", FORMAT("#!/bin/sh\n%s\n", script));
    return shell("chmod +x gnuplot; befint run lorenz -s step=1e-4 | PATH=$PWD:$PATH befint plot "
                 "-o a.svg");
}

Test(plot, much_output_before_the_input_is_read_causes_no_deadlock) {
    expect_exit(plot_with_gnuplot("head -c 3000000 /dev/zero; tee input"), 0, "^$");
    cr_expect(strlen(shell("od input").out) > 300000);
    expect_exit(shell("tail -c +3000001 a.svg | cmp - input"), 0, "^$");
}

Test(plot, a_gnuplot_that_fails_or_draws_nothing_leaves_the_earlier_picture) {
    static const char *const scripts[] = {"cat >/dev/null", "cat; exit 1", "echo half"};
    write_file("a.svg", "old");
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        expect_exit(plot_with_gnuplot(scripts[i]), 3, "could not draw");
        cr_expect_str_eq(read_file("a.svg"), "old");
    }
}

Test(plot, a_picture_in_text_fills_the_terminal) {
    const Output output = shell("befint run lorenz -o in.csv; script -qec 'stty cols 150 rows 50; "
                                "befint plot in.csv' /dev/null");
    cr_expect(output.rows >= 45 && output.rows < 50 && matches(output.out, "-{100}"), "%s",
              output.out);
}
