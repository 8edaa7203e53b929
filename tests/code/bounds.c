// Intervals, rounding bounds and limits, on the graph of x' = FORMULA with the states x and y.
#include "code/interval.h"
#include "code/limit.h"
#include "support/support.h"

SUITE(bounds);

typedef struct {
    const Graph *graph;
    NodeId root;
    NodeList nodes;
    Rounded *values;
} Subject;

static Subject subject_of(const char *formula) {
    const Model *model =
        runner_of(
            FORMAT("equations = `x' = %s; y' = 0`; initial = { * = 1; }; t_end = 1;", formula))
            ->run.evaluator.model;
    Cone cone = cone_create(arena, &model->graph);
    return (Subject){&model->graph, model->rates[0], cone_of(&cone, model->rates, 1),
                     NEW(arena, Rounded, model->graph.nodes.count)};
}

static Rounded value_at(const Subject *s, double x, double y) {
    rounded_evaluate(s->graph, s->nodes, &(GraphPoint){.states = (double[]){x, y}}, s->values);
    return s->values[s->root];
}

// Whole ends are likely, as that is where zeros and the edges of domains lie.
static Interval random_interval(void) {
    const double low = random_between(-5, 5), high = low + exp(random_between(-5, 2.5));
    return random_below(3) ? (Interval){low, high} : (Interval){round(low), round(high)};
}

static double random_within(Interval x) {
    return random_below(4) ? random_between(x.low, x.high) : random_below(2) ? x.low : x.high;
}

static void expect_containment(const char *formula) {
    const Subject s = subject_of(formula);
    Interval *bounds = NEW(arena, Interval, s.graph->nodes.count);
    for (int trial = 0; trial < 500; trial++) {
        const Interval states[] = {random_interval(), random_interval()};
        interval_evaluate(s.graph, s.nodes, &(Box){.states = states}, bounds);
        for (int point = 0; point < 20; point++) {
            // Adding zero makes a negative zero positive.
            const double x = random_within(states[0]) + 0., y = random_within(states[1]) + 0.,
                         value = value_at(&s, x, y).value, slack = 1e-13 * (1 + fabs(value));
            if (isfinite(value) &&
                !(value >= bounds[s.root].low - slack && value <= bounds[s.root].high + slack))
                cr_assert_fail("%s is %g at (%g, %g), outside %g..%g", formula, value, x, y,
                               bounds[s.root].low, bounds[s.root].high);
        }
    }
}

Test(bounds, an_interval_holds_every_value_of_every_function) {
    for (const Function *f = functions; f < functions + function_count; f++)
        if (!f->is_internal)
            expect_containment(FORMAT("%s(%s)", f->name,
                                      f->arity == 1   ? "x"
                                      : f->arity == 2 ? "x, y"
                                                      : "x > y, x, -y"));
}

Test(bounds, an_interval_holds_every_value_of_a_formula) {
    FOR_EACH_OF(formula, "x + y", "x - y", "x*y", "x/y", "-x*x", "x^3", "x^-2", "x^1.5", "x^17",
                "x^18", "x^-19", "x^0.3", "2^x", "x == y", "x <= 1", "x > 0 && y < 1",
                "exp(-(x - y)^2)/(1 + y^2)", "sin(x*y)/cosh(x)", "x/(1 - exp(-x))")
        expect_containment(*formula);
}

static void expect_rounding_within_bound(const Subject *s, double x, long double truth) {
    const Rounded found = value_at(s, x, 1);
    cr_assert_leq(fabsl(found.value - truth), 2 * found.error, "at %g", x);
    cr_assert_lt(found.error, 16 * DBL_EPSILON, "at %g", x);
}

// The true values come from forms that do not cancel.
Test(bounds, the_rounding_bound_holds_where_a_formula_cancels) {
    const Subject root = subject_of("sqrt(y + x) - y"), cosine = subject_of("y - cos(x)"),
                  square = subject_of("(y + x)^2 - y - 2*x");
    for (int trial = 0; trial < 1000; trial++) {
        const double x = exp(random_between(-40, 0));
        expect_rounding_within_bound(&root, x, x / (sqrtl(1.L + x) + 1));
        expect_rounding_within_bound(&cosine, x, 2 * powl(sinl(x / 2), 2));
        expect_rounding_within_bound(&square, x, (long double)x * x);
    }
}

static double limit_at(const char *formula, double x, double y) {
    const Subject s = subject_of(formula);
    LimitFinder finder = {cone_create(arena, s.graph)};
    double result = value_at(&s, x, y).value;
    cr_assert(isnan(result), "%s", formula);
    limits_take(&finder, &s.root, 1, &(GraphPoint){.states = (double[]){x, y}}, &result);
    return result;
}

Test(bounds, a_removable_singularity_takes_its_limit) {
    EXPECT_NEAR(limit_at("sin(x)/x", 0, 0), 1, 1e-12);
    EXPECT_NEAR(limit_at("(1 - cos(x))/x^2", 0, 0), 0.5, 1e-6);
    EXPECT_NEAR(limit_at("(x - sin(x))/x^3", 0, 0), 1. / 6, 1e-5);
    EXPECT_NEAR(limit_at("x*log(x)", 0, 0), 0, 1e-12);
    EXPECT_NEAR(limit_at("(x - y)/log(x/y)", 3, 3), 3, 1e-6);
    EXPECT_NEAR(limit_at("(x + 40)/(1 - exp(-(x + 40)/10))", -40, 0), 10, 1e-6);
    EXPECT_NEAR(limit_at("x*y/(x + y)", 0, 0), 0, 1e-12);
}

Test(bounds, a_singularity_with_no_limit_keeps_no_value) {
    FOR_EACH_OF(formula, "x/(x + y)", "sin(x)/x^2", "x/sqrt(x^2)", "sin(x)/x^3", "sqrt(x - 1)")
        cr_expect(isnan(limit_at(*formula, 0, 0)), "%s", *formula);
}
