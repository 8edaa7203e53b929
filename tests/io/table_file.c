#include "support/support.h"

SUITE(table_file);

static Output read_back(const char *csv, const char *keys) {
    write_file("f.csv", csv);
    return befint("run",
                  FORMAT("equations = `h = f(t)`; t_end = 1e6; output = { times = `f`; };"
                         "tables = { f = { file = `f.csv`; %s }; };",
                         keys),
                  "--no-header");
}

static void expect_rows(const char *csv, const char *keys, const char *rows, const char *message) {
    const Output output = read_back(csv, keys);
    expect_exit(output, 0, message);
    cr_expect_str_eq(output.out, rows, "%s gave\n%s", csv, output.out);
}

Test(table_file, commas_in_headings_and_numbers_do_not_hide_the_delimiter) {
    FOR_EACH_OF(csv, "0,5;1,5\n2;3,5\n", "t;Flow, mm\n0,5;1,5\n2;3,5\n",
                "Time, h\tFlow, mm\n0.5\t1.5\n2\t3.5\n", "t,\ty\n0.5,\t1.5\n2,\t3.5\n",
                "t,y,`a;b`\n0.5,1.5,`c;d`\n2,3.5,\n")
        expect_rows(*csv, "", "0.5,1.5\n2,3.5\n", "^$");
}

Test(table_file, no_row_of_a_file_without_a_header_is_lost_in_silence) {
    expect_rows("2024-03-01 06:00,1\n2024-03-01 18:00,2\n2024-03-02,3\n", "unit = `hour`;",
                "0,1\n12,2\n18,3\n", "^$");
    FOR_EACH_OF(csv, "0,1\nNA,NA\n3,4\n", "-1,1\nNA,5\n3,4\n")
        expect_rows(*csv, "", "3,4\n", "^f.csv:2: warning: .*numbers above it are left out");
    expect_rows("2024,,\nSerial,345\nt,y\n3,4\n", "", "3,4\n", "^$");
}

Test(table_file, points_that_could_all_separate_thousands_get_a_warning) {
    expect_rows("t;y\n0;800\n1;1.500\n2;2.250\n", "", "0,800\n1,1.5\n2,2.25\n",
                "^f.csv:3: warning: .*thousands");
    expect_rows("t;y\n1;1.500\n2;0.250\n", "", "1,1.5\n2,0.25\n", "^$");
    expect_rows("t,y\n1,1.500\n2,2.250\n", "", "1,1.5\n2,2.25\n", "^$");
}

Test(table_file, a_year_of_two_digits_that_may_come_first_is_refused) {
    FOR_EACH_OF(csv, "d,y\n24-03-01,1\n24-03-02,2\n", "d,y\n24/03/30,1\n24/04/01,2\n")
        expect_exit(read_back(*csv, "unit = `day`;"), 2, "^f.csv:2: .*the year may come first");
    expect_rows("d,y\n24/03/23,1\n26/03/23,2\n", "unit = `day`;", "0,1\n2,2\n", "^$");
    expect_rows("d,y\n15/01/24,1\n15/03/24,2\n", "unit = `day`;", "0,1\n60,2\n", "^$");
    FOR_EACH_OF(csv, "d,y\n31.12.20,1\n31.12.21,2\n", "d,y\n31-Dec-20,1\n31-Dec-21,2\n")
        expect_rows(*csv, "unit = `day`;", "0,1\n365,2\n", "^$");
}

Test(table_file, a_last_row_of_totals_gets_a_warning) {
    const char *keys = "x = `t`; y = `y`;";
    expect_rows("site,t,y\nA,1,2\nA,2,3\nTotal,3,5\n", keys, "1,2\n2,3\n3,5\n",
                "^f.csv:4: warning: .*totals");
    expect_rows("site,t,y\nTotal,1,2\nTotal,2,3\n", keys, "1,2\n2,3\n", "^$");
}

Test(table_file, another_file_with_serial_numbers_for_dates_gets_a_warning) {
    read_back("d,y\n2024-03-01,1\n", "unit = `day`;");
    write_file("serial.csv", "d,y\n45352,1\n");
    write_file("days.csv", "d,y\n0,1\n");
    expect_exit(shell("befint run m.cfg -s tables.f=serial.csv"), 0, "unit is ignored");
    expect_exit(shell("befint run m.cfg -s tables.f=days.csv"), 0, "^$");
}
