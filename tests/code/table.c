#include "code/interval.h"
#include "support/support.h"

#include <gsl/gsl_interp.h>

SUITE(table);

enum { ROWS = 12 };

static const Table *random_table(Between between, Outside outside, bool jumps, double *x,
                                 double *y) {
    for (size_t i = 0; i < ROWS; i++) {
        x[i] = (i ? x[i - 1] : -1) + (jumps && i % 5 == 1 ? 0 : random_between(0.01, 1));
        y[i] = random_between(-1, 1);
    }
    return table_create(arena, "f", between, outside, x, y, ROWS);
}

Test(table, cubic_is_the_spline_of_gsl_with_its_slope) {
    double x[ROWS], y[ROWS];
    const Table *table = random_table(BETWEEN_CUBIC, OUTSIDE_ERROR, false, x, y);
    gsl_interp *spline = gsl_interp_alloc(gsl_interp_steffen, ROWS);
    gsl_interp_init(spline, x, y, ROWS);
    for (int trial = 0; trial < 200; trial++) {
        const double at = random_between(x[0], x[ROWS - 1]), piece = table_piece(table, at);
        EXPECT_NEAR(table_value(table, at, piece), gsl_interp_eval(spline, x, y, at, NULL), 1e-13);
        EXPECT_NEAR(table_slope(table, at, piece), gsl_interp_eval_deriv(spline, x, y, at, NULL),
                    1e-11);
    }
    gsl_interp_free(spline);
}

Test(table, a_piece_begins_exactly_at_its_knot_in_every_cycle) {
    double x[ROWS], y[ROWS];
    const Table *table = random_table(BETWEEN_LINEAR, OUTSIDE_REPEAT, true, x, y);
    for (int piece = -3000; piece < 3000; piece++) {
        const double knot = table_knot(table, piece);
        cr_assert_eq(table_piece(table, knot), piece);
        cr_assert_eq(table_piece(table, nextafter(knot, -INFINITY)), piece - 1);
    }
}

static void check_bounds(const Graph *graph, NodeId root, Interval over, double value,
                         Interval *bounds) {
    Cone cone = cone_create(arena, graph);
    interval_evaluate(graph, cone_of(&cone, &root, 1), &(Box){.time = over}, bounds);
    cr_assert(!(value < bounds[root].low - 1e-12 || value > bounds[root].high + 1e-12),
              "%g from %g to %g", value, over.low, over.high);
}

Test(table, intervals_hold_every_value_of_a_table_or_a_gamma_function) {
    for (int kind = 0; kind < 9; kind++) {
        double x[ROWS], y[ROWS];
        const Table *table = random_table((Between)(kind % 3), (Outside)(kind / 3), true, x, y);
        const Function *function =
            function_find((const char *[]){"gamma", "lgamma", "lgamma'"}[kind % 3]);
        Graph graph;
        graph_create(arena, &graph);
        graph.tables = &table;
        const Term t = graph_leaf(&graph, OP_TIME, 0), read = graph_table(&graph, 0, t),
                   called = function_apply(&graph, function, t, number(0));
        Interval *bounds = NEW(arena, Interval, graph.nodes.count);
        for (int trial = 0; trial < 500; trial++) {
            const double low = random_between(-5, 9), high = low + exp(random_between(-5, 4)),
                         at = random_between(low, high);
            check_bounds(&graph, read.node, (Interval){low, high},
                         table_value(table, at, table_piece(table, at)), bounds);
            check_bounds(&graph, called.node, (Interval){low, high}, function->value1(at), bounds);
        }
    }
}

Test(table, intervals_hold_a_cubic_piece_and_its_slope_past_its_ends) {
    double x[ROWS], y[ROWS];
    const Table *table = random_table(BETWEEN_CUBIC, OUTSIDE_HOLD, false, x, y);
    Graph graph;
    graph_create(arena, &graph);
    graph.tables = &table;
    const Term t = graph_leaf(&graph, OP_TIME, 0),
               value = graph_table_operation(&graph, OP_TABLE, 0, t, number(3)),
               slope = graph_table_operation(&graph, OP_TABLE_SLOPE, 0, t, number(3));
    Interval *bounds = NEW(arena, Interval, graph.nodes.count);
    for (int trial = 0; trial < 500; trial++) {
        const Interval over =
            interval_between(random_between(x[2], x[5]), random_between(x[2], x[5]));
        const double at = random_between(over.low, over.high);
        check_bounds(&graph, value.node, over, table_value(table, at, 3), bounds);
        check_bounds(&graph, slope.node, over, table_slope(table, at, 3), bounds);
        cr_assert(
            isfinite(interval_width(bounds[value.node]) + interval_width(bounds[slope.node])));
    }
}
