#include "support/support.h"

SUITE(curve);

static const char wave[] = "equations = `x'' = -x; ripple = sin(20*t)*x; jump = x > 0.5; "
                           "noise = (x + 1e3) - 1e3 - x; drift = x^2 + x_t^2 - 1; one = sin(t)^2 + "
                           "cos(t)^2; root = sqrt(x)`; "
                           "initial = { x = 1; x_t = 0; }; t_end = 10;";

static double ripple(double t) {
    return sin(20 * t) * cos(t);
}

// Straight lines between the rows must stay within 0.4% of the range, which is 2.
static void expect_curve(Output o, const char *column, double (*truth)(double), size_t most_rows) {
    const double direction = number_at(o, -1, "t") > number_at(o, 0, "t") ? 1 : -1;
    for (long i = 1; i < (long)o.rows; i++) {
        const double from = number_at(o, i - 1, "t"), to = number_at(o, i, "t"),
                     start = number_at(o, i - 1, column), end = number_at(o, i, column);
        cr_assert(direction * (to - from) > 0, "%s: row %ld", o.command, i);
        for (int j = 1; j < 8; j++)
            cr_assert(fabs(start + j * (end - start) / 8 - truth(from + j * (to - from) / 8)) <
                          0.008,
                      "%s: after t = %g", o.command, from);
    }
    cr_expect(o.rows > 1 && o.rows <= most_rows, "%s: %zu rows", o.command, o.rows);
}

Test(curve, states_and_helpers_look_like_their_curves_in_both_directions) {
    FOR_EACH_OF(method, "auto", "rodas5p", "dop853") {
        FOR_EACH_OF(end, "10", "-10") {
            const char *options =
                FORMAT("-s method=%s -s t_end=%s -s output.columns=t", *method, *end);
            expect_curve(run(wave, FORMAT("%s,x", options)), "x", cos, 200);
            expect_curve(run(wave, FORMAT("%s,ripple", options)), "ripple", ripple, 1600);
        }
    }
}

Test(curve, it_begins_at_output_from) {
    const Output forward = run(wave, "-s output.from=4.5"),
                 backward = run(wave, "-s output.from=-4.5 -s t_end=-10");
    cr_expect(number_at(forward, 0, "t") == 4.5 && number_at(backward, 0, "t") == -4.5);
    expect_curve(forward, "x", cos, 120);
    expect_curve(backward, "x", cos, 120);
    cr_expect_str_eq(column_text(run(wave, "-s output.from=10"), "t"), "10");
}

Test(curve, noise_and_missing_values_do_not_flood_the_output) {
    FOR_EACH_OF(column, "noise", "one", "drift", "root") {
        const Output o = run(wave, FORMAT("-s output.columns=t,%s", *column));
        cr_expect(o.rows < 150, "%s: %zu rows", *column, o.rows);
    }
}

Test(curve, a_jump_in_a_helper_is_drawn_upright) {
    const Output o = run(wave, "-s output.columns=t,jump");
    int jumps = 0;
    for (long i = 1; i < (long)o.rows; i++) {
        if (number_at(o, i, "jump") == number_at(o, i - 1, "jump"))
            continue;
        jumps++;
        EXPECT_NEAR(number_at(o, i, "t"), number_at(o, i - 1, "t"), 1e-3);
        EXPECT_NEAR(cos(number_at(o, i, "t")), 0.5, 1e-3);
    }
    cr_expect(jumps == 3 && o.rows < 150, "%d jumps in %zu rows", jumps, o.rows);
}

static const char ball[] =
    "equations = `y'' = -g; e = y_t^2/2 + g*y`; parameters = { g = 2; }; initial = { y = 1; y_t = "
    "0; }; t_end = 6; "
    "events = ({ name = `hit`; when = `y < 0`; set = `y_t = -y_t`; }, { name = `top`; at = 4; set "
    "= `g = g/2`; }, { name = `end`; at = 5; stop = true; });"
    "output = { columns = `t,y,y_t,e,solver.event`; };";

Test(curve, rows_lie_on_the_right_side_of_each_event) {
    const Output o = run(ball, "-s output.rows=curve");
    bool is_light = false;
    for (long i = 0; i < (long)o.rows; i++) {
        is_light |= strcmp(text_at(o, i, "solver.event"), "top") == 0;
        EXPECT_NEAR(number_at(o, i, "e"), is_light ? 1 : 2, 1e-9);
        cr_assert(i == 0 || number_at(o, i, "t") >= number_at(o, i - 1, "t"));
    }
    cr_expect(matches(column_text(o, "solver.event"), "^ {9,}hit {9,}hit +top +end$"));
}

// Each row of the steps is there, to the bit.
static void expect_same_steps(const char *config, const char *options) {
    const Output steps = run(config, FORMAT("%s --stats -s output.rows=steps", options)),
                 curve = run(config, FORMAT("%s --stats -s output.rows=curve", options));
    cr_expect_eq(statistic(curve, "steps"), statistic(steps, "steps"));
    const char *rest = curve.out;
    for (const char *line = steps.out; rest && *line; line = strchr(line, '\n') + 1)
        rest = strstr(rest, arena_text(arena, line, strcspn(line, "\n") + 1));
    cr_expect(rest, "%s", curve.command);
}

Test(curve, it_never_changes_the_steps) {
    FOR_EACH_OF(method, "auto", "rodas5p", "dop853", "bdf", "rkf45", "be-filter -s step=0.5") {
        const char *options = FORMAT("-s method=%s", *method);
        expect_same_steps(wave, FORMAT("%s -s output.columns=t,x,ripple,root", options));
        expect_same_steps(ball, options);
        expect_same_steps("equations = `h' = sin(t) - 0.5 - h; z' = if(t > 7, 300, 1)*(h - z); q = "
                          "1/(h + z)`; initial = { * = 1; }; nonnegative = `h`; t_end = 9; output "
                          "= { columns = `t,h,z,q`; };",
                          options);
    }
}

Test(curve, it_is_the_default_only_for_long_steps_without_a_solver_column) {
    FOR_EACH_OF(options, "-s method=bdf", "-s method=rkf45", "-s output.columns=t,x,solver.step") {
        const Output o = run(wave, FORMAT("--stats %s", *options));
        cr_expect_eq((double)o.rows, statistic(o, "steps") + 1, "%s", *options);
    }
}
