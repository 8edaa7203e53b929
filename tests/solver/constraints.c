#include "support/support.h"

SUITE(constraints);

#define IMPLICIT_METHODS "auto", "rodas5p", "bdf", "bdf2", "be-filter"

// x = cos t and z = 2 + sin t.
static const char circle[] =
    "equations = `x' = 2 - z + (cos(t) - x); z: 0 = z^3 + x - cos(t) - (2 + sin(t))^3`;"
    "initial = { x = 1; z = 5; }; exact = { x = `cos(t)`; z = `2 + sin(t)`; }; t_end = 2;"
    "output = { columns = [`t`, `x`, `z`, `error.x`, `error.z`]; };";

// rodas5p has no fixed step, but a loose tolerance leaves it at its longest.
static double error_at_step(const char *method, double step) {
    const char *control = strcmp(method, "rodas5p") == 0
                              ? FORMAT("-s rtol=0.1 -s atol=1 -s verify=never -s max_step=%g", step)
                              : "";
    return fabs(number_at(run(circle, FORMAT("-s method=%s -s step=%g -s output.rows=last %s",
                                             method, step, control)),
                          0, "error.x"));
}

Test(constraints, each_method_keeps_its_order) {
    static const struct {
        const char *method;
        double step, order;
    } table[] = {
        {"be", 0.01, 1}, {"be-filter", 0.01, 2}, {"bdf2", 0.01, 2}, {"rodas5p", 0.03125, 5}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        EXPECT_NEAR(log2(error_at_step(table[i].method, table[i].step) /
                         error_at_step(table[i].method, table[i].step / 2)),
                    table[i].order, 0.3);
}

Test(constraints, every_row_lies_on_the_constraint) {
    static const char *const settings[] = {
        "-s rtol=1e-3", "-s method=bdf -s rtol=1e-3", "-s step=0.2",
        "-s tol=0.01",  "-s step=0.2 -s method=be",   "-s t_end=-2"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const Output output = run(circle, FORMAT("-s output.every=0.07 -q %s", settings[i]));
        for (long row = 0; row + 1 < (long)output.rows; row++) {
            const double t = number_at(output, row, "t");
            EXPECT_NEAR(pow(number_at(output, row, "z"), 3) + number_at(output, row, "x"),
                        cos(t) + pow(2 + sin(t), 3), 1e-11);
        }
    }
}

// Each v[i] is the mean of its neighbours' u, so this is the heat equation; sin(pi x) decays alone.
Test(constraints, every_linear_solver_takes_indexed_constraints) {
    const char config[] =
        "equations = `u[0] = 0; u[21] = 0; u[i]' = 2*(v[i] - u[i]) for i = 1..20\\n"
        "v[i]: 0 = u[i-1] + u[i+1] - 2*v[i] for i = 1..20`; initial = { u = `sin(pi*i/21)`; v = 0; "
        "}; t_end = 30;";
    static const char *const solvers[] = {"auto", "dense", "banded", "sparse", "unrolled"};
    for (size_t i = 0; i < COUNT_OF(solvers); i++)
        FOR_EACH_OF(method, IMPLICIT_METHODS)
            EXPECT_NEAR(
                number_at(
                    run(config,
                        FORMAT("-s method=%s -s rtol=1e-7 -s linear_solver=%s -s output.rows=last",
                               *method, solvers[i])),
                    0, "u_7"),
                sin(PI / 3) * exp(60 * (cos(PI / 21) - 1)), 2e-5);
}

Test(constraints, unknowns_follow_switches_and_events) {
    static const struct {
        const char *config;
        double x;
    } table[] = {{"equations = `x' = z; z: 0 = z - if(t < 1, 2, -3)`;", -1},
                 {"equations = `x' = z; z: 0 = z - if(x < 1, 2, 0.5)`;", 1.75},
                 {"equations = `x' = max(z, 0); z: 0 = if(z > 0, z, 9*z) - sin(pi*t)`;", 2 / PI},
                 {"equations = `x' = z; z: 0 = z - a`; parameters = { a = 1; };"
                  "events = ({ at = 1; set = `a = 3`; }, { when = `z > 2`; set = `x = x + 10`; });",
                  14},
                 {"equations = `x' = 1; z: 0 = z^3 - (x + 1)`; events = ({ when = `z > 1.25`; set "
                  "= `x = 0`; });",
                  2 - 2 * (1.25 * 1.25 * 1.25 - 1)}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        FOR_EACH_OF(method, IMPLICIT_METHODS) {
            const Output output =
                run(FORMAT("%s initial = { * = 0; }; t_end = 2; rtol = 1e-8; method = `%s`;",
                           table[i].config, *method),
                    "");
            EXPECT_NEAR(number_at(output, -1, "x"), table[i].x, 2e-5);
            cr_expect_str_empty(output.err, "%s", output.command);
        }
}

Test(constraints, a_far_guess_is_damped_to_its_root) {
    const char config[] = "equations = `x' = z; z: 0 = atan(z - 3); w: 0 = exp(w) - 2`; initial = "
                          "{ x = 0; z = 50; w = 30; }; t_end = 0;";
    EXPECT_NEAR(number_at(run(config, ""), 0, "z"), 3, 1e-14);
    EXPECT_NEAR(number_at(run(config, ""), 0, "w"), M_LN2, 1e-14);
}

// The Test Set's value, with no tolerance given.
Test(constraints, robertson_needs_no_settings_and_takes_lanes) {
    const char config[] =
        "equations = `a' = -k*a + 1e4*b*c; b' = k*a - 1e4*b*c - 3e7*b^2; c: 0 = a + b + c - 1`;"
        "parameters = { k = 0.04; }; initial = { a = 1; b = 0; c = 0; }; t_end = 1e11;";
    const Output output = run(config, "-s output.rows=last");
    EXPECT_NEAR(number_at(output, 0, "a"), 2.08334015e-8, 1e-11);
    cr_expect_str_empty(output.err);
    const char axis[] = "-p 'k=linspace(0.02, 0.08, 30)' -j 1 -s output.times=1,1e5";
    cr_expect_str_eq(befint("sweep", config, axis).out,
                     befint("sweep", config, FORMAT("%s --no-lanes", axis)).out);
}

Test(constraints, a_missing_root_is_reported_with_its_equation) {
    const char none[] = "equations = `x' = 1\nz: 0 = z^2 + 1`; initial = { * = 1; }; t_end = 2;";
    expect_exit(befint("run", none, ""), 1, "m.cfg:2: .*no root .*'z' = 1");
    const char lost[] = "equations = `x' = -1\nz: 0 = z^2 - x`; initial = { * = 1; }; t_end = 2;";
    FOR_EACH_OF(method, IMPLICIT_METHODS)
        expect_exit(befint("run", lost, FORMAT("-s method=%s -s rtol=1e-6", *method)), 1,
                    "m.cfg:2: failed at t = (1|0.99).*loses its root");
    expect_exit(befint("run", lost, "-s step=0.03"), 1, "loses its root");
    cr_expect_str_eq(column_text(befint("sweep", lost, "-i x=-1,1,9"), "status"),
                     "constraint constraint ok");
    expect_exit(befint("run", lost, "-s nonnegative=z"), 2, "algebraic");
}
