#include "support/support.h"

#include <sys/stat.h>

SUITE(tables);

// The table as f, at its own x.
static Output read_back(const char *csv, const char *fields) {
    write_file("f.csv", csv);
    return befint(
        "run",
        FORMAT("equations = `h = f(t)`; tables = { f = { file = `f.csv`; %s }; }; t_end = "
               "1000; output = { times = `f`; };",
               fields),
        "--no-header");
}

Test(tables, files_read_as_people_save_them) {
    static const char *const forms[][2] = {
        {"t,y\n0,1.5\n6,2\n36,-3\n", ""},
        {"0,1.5\n6,2\n36,-3", ""},
        {"\xef\xbb\xbfStation 12, hourly\r\n\r\nt;y\r\n0;1,5\r\n3;\r\n6;2\r\n36;-3\r\n", ""},
        {"Station 12, hourly\nt,Flow\n0,1.5\n6,2\n36,-3\n", "y = `flow`;"},
        {"t\ty\nh\tmm\n0\t1.5\n6\t2\n36\t-3\n", ""},
        {"a,A,Time\n9,1.5,0\n9,2,6\n9,-3,36\n", "x = `time`; y = `A`;"},
        {"d,y\n2024-02-28,1.5\n2024-02-28 06:00,2\n2024-02-29T12:00:00,-3\n", "unit = `hour`;"},
        {"d,y\n2023-12-31T23:00Z,1.5\n2024-01-01T06:00+01:00,2\n2024-01-02T05:30-0530,-3\n",
         "unit = `hour`;"},
        {"d;y\n01.02.2024;1,5\n07.02.2024;2\n08.03.2024;-3\n", "unit = `day`;"},
        {"d,y\n7/2/23,1.5\n13/2/23,2\n15/3/23,-3\n", "unit = `day`;"},
        {"d,y\n3/12/2024 12:00 AM,1.5\n3/12/2024 6:00 AM,2\n3/13/2024 12:00 PM,-3\n",
         "unit = `hour`;"},
        {"d,y\n1/2/2024 8:00,1.5\n1/2/2024 8:06,2\n1/2/2024 8:36,-3\n", "unit = `minute`;"},
        {"d,y\n1-Feb-1900,1.5\n\"Feb 7, 1900\",2\n9 March 1900,-3\n", "unit = `day`;"},
        {"d,y\n10:00:30.25,1.5\n10:00:36.25,2\n10:01:06.25,-3\n", "unit = `second`;"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Output output = read_back(forms[i][0], forms[i][1]);
        cr_expect_str_eq(output.out, "0,1.5\n6,2\n36,-3\n", "%s%s", forms[i][0], output.err);
        cr_expect_str_eq(output.err, "");
    }
    cr_expect_str_eq(read_back("d,y\n2024-01-01,\n2024-01-03,5\n", "unit = `day`;").out, "2,5\n");
}

Test(tables, faults_are_named_with_their_file_and_line) {
    static const char *const faults[][3] = {
        {"t,y\n0,1\n2,1\n1,1\n", "", "^f.csv:4: .*out of order"},
        {"t,y\n0,1\n0,2\n0,3\n", "", "^f.csv:4: .*third"},
        {"t,y\n0,1\n1,lots\n", "", "^f.csv:3: .*'lots' is not a number"},
        {"0,1\n1,lots\n2,3\n", "", "^f.csv:2: .*'lots' is not a number"},
        {"t,y\n0,1\n,2\n", "", "^f.csv:3: .*not a number"},
        {"t,y\n0,1\n1,1e999\n", "", "^f.csv:3: .*range"},
        {"t,y\n", "", "^f.csv:1: .*no values"},
        {"t\n1\n2\n", "", "only one column"},
        {",t,y\n0,5,1\n1,6,1\n", "", "^f.csv:2: .*row number"},
        {"t,Flow\n0,1\n", "y = `flwo`;", "^m.cfg:1: f.csv has no column 'flwo'.*mean 'Flow'"},
        {"t,ab,AB\n0,1,2\n", "y = `Ab`;", "^f.csv:1: 2 columns"},
        {"y,t\n0,1\n", "x = `t`;", "both the column"},
        {"d,y\n2024-01-01,1\n", "", "^f.csv:2: .*needs a unit"},
        {"d,y\n01/02/2024,1\n02/02/2024,1\n", "unit = `day`;", "^f.csv:2: .*ambiguous"},
        {"d,y\n2023-02-28,1\n2023-02-29,1\n", "unit = `day`;", "^f.csv:3: .*not a date"},
        {"d,y\n13/01/2024,1\n01/14/2024,1\n", "unit = `day`;", "^f.csv:3: .*not a date"},
        {"t,y\n0,1\n", "between = `cubik`;", "mean 'cubic'"},
        {"t,y\n0,1\n", "beetween = `hold`;", "mean 'between'"},
        {"t,y\n0,1\n", "outside = `repeat`;", "no period"},
        {"t,y\n0,1\n", "y = [1];", "heading"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        expect_exit(read_back(faults[i][0], faults[i][1]), 2, faults[i][2]);

    static const char *const inline_faults[][3] = {
        {"f(t)", "{ x = [0, 2, 1]; y = [0, 0, 0]; }", "1 is out of order"},
        {"f(t)", "{ x = [0, 1]; y = [0]; }", "2 values of x, but 1"},
        {"f(t)", "{ y = [0]; }", "no rows"},
        {"f(t)", "{ x = [0, 1]; y = [0, `f(0)`]; }", "not known yet"},
        {"f(t)", "3", "name or a group"},
        {"f(t)", "`none.csv`", "cannot read none.csv"},
        {"f", "{ x = [0]; y = [0]; }", "f\\(t\\)"},
        {"f(t, 1)", "{ x = [0]; y = [0]; }", "1 argument"},
        {"1; f = 2", "{ x = [0]; y = [0]; }", "already a table"}};
    for (size_t i = 0; i < COUNT_OF(inline_faults); i++)
        expect_exit(befint("run",
                           FORMAT("equations = `h = %s`; tables = { f = %s; }; t_end = 1;",
                                  inline_faults[i][0], inline_faults[i][1]),
                           ""),
                    2, FORMAT("^m.cfg:1: .*%s", inline_faults[i][2]));
}

static const char *values_of(const char *fields) {
    return column_text(
        run(FORMAT(
                "equations = `h = f(t)`; tables = { f = { x = [0, 2, 2, 4]; y = [1, 3, 5, 9]; %s "
                "}; }; t_start = -1; t_end = 5; output = { every = 1; };",
                fields),
            ""),
        "h");
}

Test(tables, values_between_and_outside_the_rows) {
    cr_expect_str_eq(values_of("outside = `hold`;"), "1 1 2 5 7 9 9");
    cr_expect_str_eq(values_of("outside = `hold`; between = `cubic`;"), "1 1 2 5 7 9 9");
    cr_expect_str_eq(values_of("outside = `repeat`;"), "7 1 2 5 7 1 2");
    cr_expect_str_eq(values_of("outside = `hold`; between = `hold`;"), "1 1 1 5 5 9 9");
}

Test(tables, reading_outside_fails_whatever_reads_it) {
    static const char *const readers[] = {
        "equations = `y' = f(t)`;",
        "equations = `y' = f(y)`;",
        "equations = `y' = f(3 - t)`;",
        "equations = `y' = 1`; events = ({ when = `f(t) > 9`; stop = true; });",
        "equations = `y' = 1`; events = ({ at = 4; set = `y = f(t)`; });",
        "equations = `y' = 1; h = f(t)`; output = { columns = `h`; };"};
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        const char *config = FORMAT(
            "%s tables = { f = { x = [0, 3]; y = [1, 4]; }; }; initial = { y = 0; }; t_end = 5;",
            readers[i]);
        FOR_EACH_OF(options, "", "-s method=bdf", "-s step=0.1", "-s output.rows=last")
            expect_exit(befint("run", config, *options), 1, "the table 'f' is read at .*, outside");
        cr_expect_str_eq(column_text(befint("sweep", config, "-s t_end=1,5"), "status"),
                         "ok table");
    }
    const Output guarded = run("equations = `y' = if(t < 3, f(t), 0)`; tables = { f = { x = [0, "
                               "3]; y = [1, 4]; }; }; initial = { y = 0; }; t_end = 5;",
                               "");
    EXPECT_NEAR(number_at(guarded, -1, "y"), 7.5, 1e-9);
}

Test(tables, a_file_lies_beside_its_config_and_can_be_replaced_or_swept) {
    mkdir("sub", 0700);
    write_file("sub/m.cfg", "equations = \"y' = f(t)\"; initial = { y = 0; }; t_end = 2; tables = "
                            "{ f = { file = \"a.csv\"; y = \"v\"; between = \"hold\"; }; }; output "
                            "= { digits = 9; rows = \"last\"; };");
    write_file("sub/a.csv", "t,u,v\n0,0,1\n2,0,9\n");
    write_file("b.csv", "t,u,v\n0,0,2\n2,0,9\n");
    write_file("c.csv", "t,w\n0,3\n2,9\n");
    write_file("points.csv", "tables.f\nb.csv\nsub/a.csv\n");
    cr_expect_str_eq(shell("befint run sub/m.cfg").out, "t,y\n2,2\n");
    cr_expect_str_eq(shell("befint run sub/m.cfg -s tables.f=b.csv").out, "t,y\n2,4\n");
    expect_exit(shell("befint run sub/m.cfg -s tables.f=c.csv"), 0, "second column is taken");
    const Output swept = shell("befint sweep sub/m.cfg -i y=0,10 -s tables.f=b.csv,sub/a.csv");
    cr_expect_str_eq(column_text(swept, "y"), "4 2 14 12");
    cr_expect_str_eq(column_text(swept, "tables.f"), "b.csv sub/a.csv b.csv sub/a.csv");
    cr_expect_str_eq(column_text(shell("befint sweep sub/m.cfg --points points.csv"), "y"), "4 2");
    expect_exit(shell("befint run sub/m.cfg -s tables.g=b.csv"), 2, "unknown table 'g'");
    expect_exit(shell("befint run sub/m.cfg -o sub/a.csv"), 2, "a.csv");
    expect_exit(shell("befint sweep sub/m.cfg -s tables.f=b.csv,c.csv -o c.csv"), 2, "c.csv");
    cr_expect_str_eq(read_file("c.csv"), "t,w\n0,3\n2,9\n");
}

Test(tables, rows_may_be_formulas_and_serve_in_formulas) {
    const char config[] = "equations = `y' = f(t)`; tables = { f = { x = [0, `2*k`]; y = [`k`, "
                          "`k`]; }; }; parameters = { k = 1; }; initial = { y = `f(t)`; }; t_end = "
                          "`f(0)`; output = { digits = 9; };";
    cr_expect_str_eq(column_text(befint("sweep", config, "-p k=1,2,3"), "y"), "2 6 12");
}

Test(tables, a_name_gives_times_within_the_span_either_way) {
    const char config[] = "equations = `n' = 0`; tables = { when = { x = [-1, 1, 2.5, 9]; }; }; "
                          "initial = { n = 0; }; t_end = 3; events = ({ at = `when`; set = `n = n "
                          "+ 1`; }); output = { times = `when`; };";
    cr_expect_str_eq(run(config, "").out, "t,n\n1,1\n2.5,2\n");
    cr_expect_str_eq(run(config, "-s t_start=3 -s t_end=0").out, "t,n\n2.5,1\n1,2\n");
}
