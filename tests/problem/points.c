#include "support/support.h"

SUITE(points);

static Output sweep_over(const char *csv, const char *options) {
    write_file("points.csv", csv);
    return shell("befint sweep lorenz -s t_end=0.1 --points points.csv %s", options);
}

Test(points, a_file_reads_the_same_however_a_spreadsheet_saves_it) {
    static const char *const forms[] = {
        "\xef\xbb\xbfr,initial.x,method\r\n10.5,-1,be\r\n2000,0.25,bdf2",
        "`r`,`initial.x`,`method`\n`10.5`, `-1` ,`BE`\n`2e3`,`1/4`,`bdf2`\n",
        "r;initial.x;method\n10,5;\u22121;be\n;;\n2000;0,25;bdf2\n",
        "sep=;\nr;initial.x;method;;\n10.5;-1;be;;\n2000;0.25;bdf2;;\n",
        "r\tinitial.x\tmethod\n10,5\t-1\tbe\n2000\t0,25\tbdf2\n\n\n",
        "Samples of r, made in May,,\n\n# a "
        "comment\nparameters.r,initial.x,solver.method\n`10,5`,-1,be\n\n2000,`0,25`,bdf2\n",
    };
    const Output wanted =
        sweep_over("r,initial.x,method\n10.5,-1,be\n2000,0.25,bdf2\n", "-p b=1,2");
    cr_assert(matches(
        wanted.out,
        "^run,r,initial.x,method,b,t,x,y,z,status\n1,10.5,-1,be,1,.*\n4,2000,0.25,bdf2,2,"));
    cr_expect_str_eq(shell("iconv -f UTF-8 -t UTF-16 points.csv | befint sweep lorenz -s t_end=0.1 "
                           "--points - -p b=1,2")
                         .out,
                     wanted.out);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        cr_expect_str_eq(sweep_over(forms[i], "-p b=1,2").out, wanted.out, "%s", forms[i]);
    cr_expect_str_eq(column_text(sweep_over("r\n10,5\n11\n", ""), "r"), "10.5 11");
}

Test(points, faults_are_named_by_row_and_column) {
    static const char *const table[][2] = {
        {"r,b\n1,2\n3,abc\n", "row 3, column 'b'.*not a number"},
        {"r,b\n1,\n", "row 2, column 'b'.*empty"},
        {"r,b\n1\n", "row 2.*'b'"},
        {"r,b\n1,5,2,5\n", "row 2.*decimal comma"},
        {"r,step\n1,0.1\n1,-1\n", "row 3, column 'step'.*positive"},
        {"method\nbe\nrk\n", "row 3, column 'method'"},
        {"r\n1e999\n", "row 2"},
        {"r\n#N/A\n", "row 2"},
        {"r,b\n`1,500`,2\n", "ambiguous"},
        {"r;b\n1.500;2,5\n", "ambiguous"},
        {"r\n2024-01-02\n", "date"},
        {"r\n(5)\n", "minus"},
        {"r,sigam\n1,2\n", "mean 'sigma'"},
        {"r,x\n1,2\n", "initial.x"},
        {",r\n0,1\n", "row numbers"},
        {"r,r\n1,2\n", "two columns"},
        {"1,2\n3,4\n", "no header"},
        {"r,b\n", "no points"},
        {"\n\n", "empty"},
        {"t_end,r\n1,1\n", "also a column"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(sweep_over(table[i][0], ""), 2, table[i][1]);
}

Test(points, a_parameter_can_come_from_the_points_alone) {
    write_file("points.csv", "k\n2\n3\n");
    const char config[] = "equations = `y' = k`; initial = { y = 0; }; t_end = 1; step = 1;";
    cr_expect_str_eq(column_text(befint("sweep", config, "--points points.csv"), "y"), "2 3");
}

// Any cost in the square of this many columns would outlast the suite's limit.
enum { WIDE = 200000, KEYS_IN_A_GROUP = 50000 };

// `item` for each number from `first` to before `end`, which stands in place of its '@'.
static const char *numbered(const char *item, const char *separator, int first, int end) {
    Text text = {0};
    const int before = (int)strcspn(item, "@");
    for (int i = first; i < end; i++) {
        text_add(arena, &text, i > first ? separator : "");
        text_add(arena, &text,
                 item[before] ? FORMAT("%.*s%d%s", before, item, i, item + before + 1) : item);
    }
    return text.items;
}

static void write_wide_sweep(const char *last_cell) {
    const int first = KEYS_IN_A_GROUP / 2;
    const char *ones = numbered("1", ",", first, WIDE - 1);
    write_file("points.csv", FORMAT("%s\n%s,1\n%s,%s\n", numbered("p@", ",", first, WIDE), ones,
                                    ones, last_cell));
    // Half of the file's axes stay, and the points replace the rest.
    write_file("m.cfg", FORMAT("equations = `u[i]' = 0 for i = 1..%d; y' = %s`; t_end = 1;"
                               "initial = { * = 0; }; step = 1; sweep = { parameters = { %s }; };",
                               WIDE, numbered("p@", "+", 0, WIDE),
                               numbered("p@ = `linspace(1, 1, 1)`;", " ", 0, KEYS_IN_A_GROUP)));
}

Test(points, a_file_can_have_very_many_columns) {
    write_wide_sweep("3");
    const Output output = shell("befint sweep m.cfg --points points.csv");
    expect_exit(output, 0, "^$");
    cr_expect_eq(output.columns, 2 * WIDE + 4);
    cr_expect_str_eq(column_text(output, FORMAT("p%d", WIDE - 1)), "1 3");
    cr_expect_str_eq(column_text(output, "y"), FORMAT("%d %d", WIDE, WIDE + 2));
}

Test(points, a_fault_is_found_in_the_last_of_very_many_columns) {
    write_wide_sweep("1/0");
    expect_exit(shell("befint sweep m.cfg --points points.csv"), 2,
                FORMAT("row 3, column 'p%d'.*finite", WIDE - 1));
}
