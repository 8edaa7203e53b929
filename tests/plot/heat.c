#include "plot/heat.h"
#include "io/encoding.h"
#include "plot/heat_map.h"
#include "support/support.h"

SUITE(heat);

static Figure heat_of(const char *text, const char *name, const char *x, const char *y) {
    Figure figure = {0};
    plot_heat(arena, decode_text(arena, "in.csv", text, strlen(text)), name, x, y, &figure);
    return figure;
}

static Figure heat_of_sweep(const char *options) {
    return heat_of(
        befint("sweep",
               "equations = `x' = -k*x`; parameters = { k = 1; }; initial = { x = 1; }; t_end = 1;",
               options)
            .out,
        "x", NULL, NULL);
}

static double value_at(Figure figure, double x, double y) {
    return heat_map_value(&figure, (PlotPoint){x, y});
}

Test(heat, a_sweep_over_two_axes_shows_the_last_row_of_each_run) {
    FOR_EACH_OF(rows, "", "-s output.every=0.25") {
        const Figure figure = heat_of_sweep(FORMAT("-p k=3,2,1 -i x=1,10,100 %s", *rows));
        cr_expect(strcmp(figure.x.label, "k") == 0 && strcmp(figure.y.label, "initial.x") == 0);
        cr_expect(!figure.x.log && figure.y.log && figure.x.low == 0.5 && figure.x.high == 3.5);
        EXPECT_NEAR(value_at(figure, 2.4, 3.1), exp(-2), 1e-5);
        EXPECT_NEAR(value_at(figure, 2.6, 3.2), 10 * exp(-3), 1e-5);
        EXPECT_NEAR(figure.colour.high, 100 * exp(-1), 1e-3);
    }
}

Test(heat, long_runs_under_one_axis_are_interpolated_in_time) {
    const Figure forward = heat_of_sweep("-p k=1,2,3 -s output.rows=curve"),
                 backward = heat_of_sweep("-p k=1,2,3 -s output.rows=curve -s t_end=-1");
    EXPECT_NEAR(value_at(forward, 0.37, 2), exp(-0.74), 2e-3);
    EXPECT_NEAR(value_at(backward, -0.37, 1), exp(0.37), 4e-3);
}

Test(heat, a_field_lies_over_its_own_indices) {
    const Figure line =
        heat_of("t,u_-1,u_0,uu_1\n0,1,2,9\n1,3,4,9\n1,5,6,9\n5,9,6,9\n", "u", NULL, NULL);
    cr_expect(line.y.low == -1.5 && line.y.high == 0.5 && line.x.high == 5);
    cr_expect(value_at(line, 0.5, -1) == 2 && value_at(line, 3, -1) == 7 &&
              value_at(line, 0, 0) == 2);
    const Figure plate = heat_of("t,w_1_1,w_1_2,w_2_1\n0,0,0,0\n2,11,12,21\n", "w", NULL, NULL);
    cr_expect(value_at(plate, 1, 2) == 12 && value_at(plate, 2, 1) == 21 &&
              isnan(value_at(plate, 2, 2)));
    cr_expect_str_eq(plate.colour.label, "w at t = 2");
}

Test(heat, failed_and_missing_runs_are_blank) {
    const Figure figure =
        heat_of("run,a,b,t,z,status\n1,1,1,1,5,ok\n2,1,2,0.5,1e300,blow-up\n3,2,1,1,7,ok\n", "z",
                NULL, NULL);
    cr_expect(isnan(value_at(figure, 1, 2)) && isnan(value_at(figure, 2, 2)) &&
              figure.colour.high == 7);
}

Test(heat, any_table_will_do_once_its_columns_are_named) {
    cr_expect(value_at(heat_of("z,a,b\n5,1,1\n6,2,1\n7,1,2\n", "z", "b", "a"), 2, 1) == 7);
}

Test(heat, what_would_mislead_is_refused) {
    static const char *const table[][3] = {
        {"sweep lorenz -p r=1,2 -p b=1,2 -i x=1,2", "--heat z", "several values"},
        {"sweep heat -p N=3 -s rtol=1e-3,1e-4 -s method=bdf,auto -s output.every=0.05", "--heat u",
         "several values"},
        {"sweep lorenz -p r=1,2 -s method=bdf,auto", "--heat z", "not a number"},
        {"sweep lorenz -p r=1,2", "--heat z", "two columns"},
        {"run lorenz", "--heat z", "two columns"},
        {"run lorenz", "--heat z -x x -y y", "grid.*--by z --points"},
        {"run lorenz", "--heat z -y x", "grid"},
        {"sweep lorenz -p r=1,2 -p b=1,2 -s max_steps=1 2>/dev/null", "--heat z", "status ok"},
        {"run heat -s t_end=1e-4", "--heat u --equal", "one side"},
        {"run lorenz", "--heat w", "no column 'w'"},
        {"run heat", "--heat u -y t", "own indices"},
        {"run heat", "--heat u --log y", "--log c"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(shell("befint %s | befint plot %s", table[i][0], table[i][1]), 2, table[i][2]);
}

Test(heat, a_table_over_time_may_not_hide_a_third_variable) {
    write_file("in.csv", "t,y,k,z\n0,1,1,5\n1,1,1,6\n0,1,2,7\n1,1,2,8\n");
    expect_exit(shell("befint plot in.csv --heat z -y y"), 2, "several values");
    cr_expect(value_at(heat_of(read_file("in.csv"), "z", NULL, "k"), 0.5, 2) == 7.5);
}
