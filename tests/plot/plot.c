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
        "1 of 2 runs failed");
}

Test(plot, text_ends_in_a_newline_whatever_gnuplot_does) {
    static const char *const options[] = {"", "--panels", "--heat u"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const Output output = shell("befint run heat -p N=3 | befint plot %s", options[i]);
        expect_exit(output, 0, "^$");
        cr_expect(matches(output.out, "[^\n]\n$"), "%s", options[i]);
    }
}

Test(plot, a_value_between_two_gaps_is_drawn) {
    const Output output =
        shell("printf 't,y\\n0,1\\n1,\\n2,5\\n3,nan\\n4,2\\n' | befint plot | tr -cd A");
    cr_expect_str_eq(output.out, "AAA");
    // In a long line, only that value is marked.
    cr_expect_str_eq(shell("awk 'BEGIN { print \"t,y\"; for (i = 0; i < 2000; i++) print i \",\" "
                           "(i == 999 || i == 1001 ? \"\" : i) }' | befint plot | tr -cd A")
                         .out,
                     "A");
}

Test(plot, one_value_makes_no_complaint_of_an_empty_range) {
    static const char *const options[] = {"", "--log xy", "--panels", "--heat u",
                                          "--heat u --log c"};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        expect_exit(shell("printf 't,u_1,v\\n2,3,0.5\\n' | befint plot %s -o a.svg", options[i]), 0,
                    "^$");
}

Test(plot, labels_panels_and_colour_bars_reach_the_picture) {
    expect_exit(shell("befint run lorenz | befint plot --xlabel Seconds --ylabel Volts -o a.svg"),
                0, "^$");
    cr_expect(strstr(read_file("a.svg"), ">Seconds<") && strstr(read_file("a.svg"), ">Volts<"));
    expect_exit(shell("befint run robertson | befint plot --panels --title Kinetics -o b.svg"), 0,
                "^$");
    cr_expect(matches(read_file("b.svg"), ">Kinetics<.*>y1<.*e-05<.*>y2<.*>y3<"));
    expect_exit(shell("befint sweep lorenz -p 'r=geomspace(0.5,20,9)' -s output.every=1 | befint "
                      "plot -o c.svg"),
                0, "^$");
    cr_expect(strstr(read_file("c.svg"), ">r<") && !strstr(read_file("c.svg"), "r = "));
    expect_exit(shell("befint run pollution | befint plot --panels --log y -q -o d.pdf"), 0, "^$");
}

Test(plot, ticks_over_a_tiny_range_count_from_a_round_number) {
    static const char *const options[] = {"-y e", "-y e --log xy", "--panels"};
    write_file("in.csv", "t,e,x\n1700000000,934.999999998,1\n1700000010,935.000000002,2\n");
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        expect_exit(shell("befint plot in.csv %s -o a.svg", options[i]), 0, "^$");
        const char *svg = read_file("a.svg");
        cr_expect(strstr(svg, ">e - 935<") && strstr(svg, ">-2e-09<") &&
                      strstr(svg, ">t - 1700000000<") && strstr(svg, ">10<"),
                  "%s", options[i]);
    }
}

Test(plot, extreme_values_bring_no_warning_of_gnuplot) {
    static const char *const table[][3] = {
        {"0,9e306\\n1,-9e306\\n2,1.7e308", "", "^befint: warning: 1 values[^\n]*\n$"},
        {"0,1\\n1,1e-306\\n2,1e-320", "--log y", "^befint: warning: 1 values[^\n]*\n$"},
        {"0,0\\n1000,1", "--equal", "^$"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(
            shell("printf 't,x\\n%s\\n' | befint plot %s -o a.svg", table[i][0], table[i][1]), 0,
            table[i][2]);
}

Test(plot, equal_axes_draw_a_circle_round) {
    const Output output = shell("awk 'BEGIN { print \"x,y\"; for (i = 0; i <= 99; i++) print "
                                "cos(i/15.7) \",\" sin(i/15.7) }' | befint plot --equal");
    size_t height = 0, width = 0;
    for (const char *line = output.out; *line; line = strchr(line, '\n') + 1) {
        const char *text = arena_text(arena, line, strcspn(line, "\n")), *first = strchr(text, '*');
        height += first != NULL;
        width = first ? size_max(width, (size_t)(strrchr(text, '*') - first) + 1) : width;
    }
    // A character is twice as high as it is wide.
    EXPECT_NEAR((double)width / (double)height, 2, 0.3);
}

Test(plot, a_model_is_piped_in_beside_its_data) {
    write_file("data.csv", "Time;X\n1;-6,5\n2;-9\n");
    const Output output = shell("befint run lorenz | befint plot --data data.csv -y x");
    expect_exit(output, 0, "^$");
    cr_expect(matches(output.out, "A +data.csv"), "%s", output.out);
    expect_exit(shell("befint plot - - <data.csv"), 2, "only one CSV");
    expect_exit(shell("befint run lorenz | befint plot - data.csv -y z"), 2,
                "data.csv has no column");
    expect_exit(shell("befint plot data.csv data.csv --heat X"), 2, "one CSV");
    expect_exit(shell("befint plot data.csv --heat X --points"), 2, "does not go with");
}

Test(plot, the_script_for_fields_draws_a_heat_map) {
    expect_exit(shell("'%s' heat a.svg -p N=9", source_path("scripts/plot-field")), 0, "^$");
    cr_expect(matches(read_file("a.svg"), "<image.*>u<|>u<.*<image"));
}

Test(plot, many_rows_are_thinned_but_a_single_spike_stays) {
    expect_exit(shell("awk 'BEGIN { print \"t,x\"; for (i = 0; i < 200000; i++) print i \",\" (i "
                      "== 77777)*900 }' | befint plot -o a.svg"),
                0, "^$");
    cr_expect(strlen(read_file("a.svg")) < 200000 && strstr(read_file("a.svg"), ">900<"));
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
                                           {"t,x\\n0,1\\n", "--log z", "x, y, xy"},
                                           {"t,x\\n0,1\\n", "--equal --panels", "does not go"},
                                           {"t,x\\n1,1\\n", "--equal --log y", "does not go"},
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
