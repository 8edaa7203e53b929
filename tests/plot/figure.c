// From CSV to figure, without gnuplot.
#include "io/encoding.h"
#include "plot/arrange.h"
#include "plot/gather.h"
#include "plot/thin.h"
#include "support/support.h"

SUITE(figure);

static const Source *csv(const char *name, const char *text) {
    return decode_text(arena, name, text, strlen(text));
}

static Figure arrange(const PlotFile *files, size_t count, PlotColumns columns, Figure figure) {
    figure_arrange(arena, plot_gather(arena, files, count, columns, &figure), &figure);
    return figure;
}

static Figure figure_of_sweep(const char *options, PlotColumns columns) {
    const Output output = befint("sweep",
                                 "equations = `x' = -k*x + c`; parameters = { k = 1; c = 0; }; "
                                 "initial = { x = 1; }; t_end = 1;",
                                 options);
    cr_assert(output.status == 0, "%s", output.err);
    return arrange(&(PlotFile){.csv = csv("sweep.csv", output.out)}, 1, columns, (Figure){0});
}

static Figure figure_of(const char *text, PlotColumns columns) {
    return arrange(&(PlotFile){.csv = csv("in.csv", text)}, 1, columns, (Figure){0});
}

static const char *legend(Figure figure) {
    const char *text = "";
    for (size_t i = 0; i < figure.traces.count; i++)
        if (figure.traces.items[i].title)
            text = FORMAT("%s[%s]", text, figure.traces.items[i].title);
    return text;
}

static void expect_no_return_strokes(Figure figure) {
    for (size_t t = 0; t < figure.traces.count; t++) {
        const PlotPoints points = figure.traces.items[t].points;
        for (size_t i = 1; i < points.count; i++)
            cr_assert(!(points.items[i].x < points.items[i - 1].x));
    }
}

Test(figure, each_long_run_is_a_curve_named_by_its_axes) {
    const Figure figure =
        figure_of_sweep("-p k=1,2 -s method=bdf,dop853 -s output.every=0.5", (PlotColumns){0});
    cr_expect_str_eq(legend(figure), "[k = 1, method = bdf][k = 1, method = dop853][k = 2, method "
                                     "= bdf][k = 2, method = dop853]");
    cr_expect_str_eq(figure.panels.items[0], "x");
    EXPECT_NEAR(figure.traces.items[2].points.items[2].y, exp(-2), 1e-5);
    expect_no_return_strokes(figure);
}

Test(figure, by_gives_runs_one_colour_without_joining_them) {
    FOR_EACH_OF(rows, "-s output.every=0.5", "") {
        const Figure figure = figure_of_sweep(FORMAT("-p k=1,2,3 -p c=0,1 -i x=1,2 %s", *rows),
                                              (PlotColumns){.by = "c"});
        cr_expect_str_eq(legend(figure), "[c = 0][c = 1]");
        cr_expect(figure.colour_count == 2);
        expect_no_return_strokes(figure);
    }
}

Test(figure, last_rows_are_drawn_along_the_longest_axis) {
    FOR_EACH_OF(columns, "t,x", "x") {
        const Figure figure = figure_of_sweep(
            FORMAT("-p 'k=geomspace(0.01,10,4)' -p c=0,1 -s output.columns=%s", *columns),
            (PlotColumns){0});
        cr_expect(strcmp(figure.x.label, "k") == 0 && figure.x.log);
        cr_expect_str_eq(legend(figure), "[c = 0][c = 1]");
        cr_expect(figure.traces.items[0].points.count == 4 && !figure.traces.items[0].as_points);
    }
}

Test(figure, rows_that_no_line_could_follow_are_points) {
    const Figure stacked =
        figure_of_sweep("-p k=1,2,3 -s output.every=0.5 -s output.columns=x", (PlotColumns){0});
    cr_expect(stacked.traces.count == 1 && stacked.traces.items->as_points);
    write_file("points.csv", "k,c\n3,1\n1,5\n2,4\n");
    const Figure scattered = figure_of_sweep("--points points.csv", (PlotColumns){0});
    cr_expect(scattered.traces.count == 1 && scattered.traces.items->as_points);
    cr_expect_str_eq(
        legend(figure_of_sweep("--points points.csv -s method=bdf,dop853", (PlotColumns){0})),
        "[method = bdf][method = dop853]");
}

Test(figure, legends_are_short_but_tell_their_numbers_apart) {
    cr_expect_str_eq(
        legend(figure_of_sweep("-p k=1/3,12345.5 -s output.every=0.5", (PlotColumns){0})),
        "[k = 0.3333][k = 12345.5]");
    cr_expect_str_eq(
        legend(figure_of_sweep("-p k=1/3,1/3+1e-6 -s output.every=0.5", (PlotColumns){0})),
        "[k = 0.333333][k = 0.333334]");
}

Test(figure, many_numeric_groups_get_a_colour_bar) {
    const Figure even =
        figure_of_sweep("-p 'k=linspace(0.01,3,30)' -s output.every=0.5", (PlotColumns){0});
    cr_expect(even.has_colour_bar && !even.colour.log && even.colour.low == 0.01 &&
              even.colour.high == 3);
    cr_expect(strcmp(even.colour.label, "k") == 0 && !*legend(even) &&
              even.traces.items[29].level == 3);
    cr_expect(figure_of_sweep("-p 'k=geomspace(0.01,3,30)' -s output.every=0.5", (PlotColumns){0})
                  .colour.log);
    const Figure two_axes =
        figure_of_sweep("-p k=1,2,3,4,5 -p c=1,2,3 -s output.every=0.5", (PlotColumns){0});
    cr_expect(!two_axes.has_colour_bar &&
              matches(legend(two_axes), "^\\[k = 1, c = 1](\\[[^]]*]){5}\\[k = 5, c = 3]$"));
    cr_expect_str_eq(two_axes.legend_note, "7 of 15:");
}

Test(figure, too_many_runs_for_a_curve_each_are_still_not_joined) {
    Text text = {0};
    text_add(arena, &text, "run,k,t,x,status\n");
    for (int i = 1; i <= MAX_CURVES + 1; i++)
        text_add(arena, &text, FORMAT("%d,%d,0,1,ok\n%d,%d,1,2,ok\n", i, i, i, i));
    const Figure figure =
        arrange(&(PlotFile){.csv = csv("many.csv", text.items)}, 1, (PlotColumns){0}, (Figure){0});
    cr_expect(figure.traces.count == 1);
    expect_no_return_strokes(figure);
}

Test(figure, measurements_are_points_in_the_colour_of_their_model) {
    const PlotFile files[] = {
        {.csv = csv("out/model.csv",
                    "run,dose,t,c,status\n1,5,0,5,ok\n1,5,1,3,ok\n2,10,0,10,ok\n2,10,1,6,ok\n")},
        {.csv = csv("data.csv", "C,sd.C,Time,Dose\n6.1,0.1,1,10.0\n")}};
    const Figure figure = arrange(files, 2, (PlotColumns){0}, (Figure){0});
    cr_assert(figure.traces.count == 3);
    const Trace *traces = figure.traces.items;
    cr_expect(traces[2].as_points && !traces[1].as_points && traces[2].points.items->y == 6.1);
    cr_expect(traces[2].colour == traces[1].colour && traces[0].colour != traces[1].colour);
    cr_expect_str_eq(legend(figure),
                     "[dose = 5, model.csv][dose = 10, model.csv][dose = 10, data.csv]");
}

Test(figure, two_runs_are_lines_of_their_own) {
    const PlotFile files[] = {{.csv = csv("a/run.csv", "t,x\n0,1\n1,2\n")},
                              {.csv = csv("b/run.csv", "t,x\n0,1\n1,3\n")}};
    const Figure figure = arrange(files, 2, (PlotColumns){0}, (Figure){0});
    cr_expect_str_eq(legend(figure), "[a/run.csv][b/run.csv]");
    cr_expect(figure.colour_count == 2 && !figure.traces.items[1].as_points);
}

Test(figure, panels_go_to_columns_or_else_to_arrays) {
    const Figure panels = {.wants_panels = true, .y.label = "mM"};
    const Figure few =
        arrange(&(PlotFile){.csv = csv("a", shell("befint run brusselator -p N=3").out)}, 1,
                (PlotColumns){0}, panels);
    cr_expect(few.panels.count == 6 && !*legend(few));
    const Figure many =
        arrange(&(PlotFile){.csv = csv("b", shell("befint run brusselator -p N=20").out)}, 1,
                (PlotColumns){0}, panels);
    cr_assert(many.panels.count == 2);
    cr_expect_str_eq(many.panels.items[1], "v (mM)");
}

Test(figure, a_line_follows_its_axis_in_order_and_breaks_at_a_failed_run) {
    const char *sweep =
        "Run,k,t,x,status\n1,4,1,40,ok\n2,1,1,10,OK\n3,3,0.5,1e14,blow-up\n4,2,1,20,ok\n";
    const PlotPoints points = figure_of(sweep, (PlotColumns){0}).traces.items->points;
    cr_assert(points.count == 4);
    cr_expect(points.items[0].y == 10 && points.items[1].y == 20 && isnan(points.items[2].y) &&
              points.items[3].y == 40);
    const Value time = value_from_option(arena, "-y", "t");
    cr_expect(figure_of(sweep, (PlotColumns){.y = &time}).traces.items->points.items[2].y == 0.5);
}

Test(figure, a_sweep_is_drawn_whatever_the_order_of_its_columns) {
    const Figure time_last = figure_of_sweep("-p k=1,2,3 -s output.columns=x,t", (PlotColumns){0});
    cr_expect(strcmp(time_last.x.label, "k") == 0 && strcmp(time_last.panels.items[0], "x") == 0);
    cr_expect_str_eq(
        figure_of_sweep("-p k=1,2,3 -s output.columns=x", (PlotColumns){.x = "x"}).panels.items[0],
        "k");
}

Test(figure, time_gives_way_to_a_first_column_of_numbers) {
    cr_expect_str_eq(figure_of("n,time\n1,5\n2,9\n", (PlotColumns){0}).x.label, "n");
    cr_expect_str_eq(figure_of("site,time,c\na,1,5\n", (PlotColumns){0}).x.label, "time");
    cr_expect_str_eq(figure_of("id,time,c\n1,1,5\n", (PlotColumns){.by = "id"}).x.label, "time");
}

Test(figure, files_share_their_x_column_or_the_label_names_both) {
    const PlotFile files[] = {{.csv = csv("data.csv", "id,dose,c\n1,7,#N/A\n2,8,3\n")},
                              {.csv = csv("sweep.csv", "run,dose,c,status\n1,5,1,ok\n2,10,4,ok\n")},
                              {.csv = csv("other.csv", "day,c\n1,1\n")}};
    const Figure shared = arrange(files, 2, (PlotColumns){0}, (Figure){0});
    cr_expect(strcmp(shared.x.label, "dose") == 0 && shared.traces.items[1].points.items->x == 8);
    cr_expect_str_eq(arrange(files + 1, 2, (PlotColumns){0}, (Figure){0}).x.label, "dose, day");
}

Test(figure, measurements_stand_apart_from_a_family_of_runs) {
    const char *sweep =
        shell("befint sweep lorenz -p 'r=linspace(1,9,9)' -s output.every=1 -s output.columns=t,x")
            .out;
    const PlotFile files[] = {{.csv = csv("-", sweep), .is_piped = true},
                              {.csv = csv("data.csv", "t,x\n1,2\n")}};
    const Figure figure = arrange(files, 2, (PlotColumns){0}, (Figure){0});
    cr_expect(figure.has_colour_bar && figure.traces.items[9].is_ungrouped &&
              !figure.traces.items[8].is_ungrouped);
    cr_expect_str_eq(legend(figure), "[data.csv]");
}

Test(figure, a_dense_oscillation_is_thinned_to_its_extremes_in_short_pieces) {
    enum { COUNT = 200000 };
    Curve curve = {.column = "x"};
    for (int i = 0; i < COUNT; i++)
        PUSH(arena, curve.points, (PlotPoint){i, i == 77777 ? -3 : sin(i)});
    Figure figure = {0};
    figure_arrange(arena, (Curves){.items = &curve, .count = 1}, &figure);
    figure_thin(arena, &figure);
    const PlotPoints points = figure.traces.items->points;
    const Extent extent = figure_extent(&figure, 0);
    cr_expect(points.count < COUNT / 20 && extent.low.y == -3 && extent.high.x == COUNT - 1);
    size_t cuts = 0;
    for (size_t i = 0; i < points.count; i++) {
        if (isnan(points.items[i].x)) { // the line goes on from where it was cut
            cr_assert(points.items[i + 2].x == points.items[i - 1].x);
            cuts++;
        }
    }
    cr_expect(cuts > 50);
}
