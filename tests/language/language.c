#include "support/support.h"

SUITE(language);

// Once folded by the compiler, and once computed by the evaluator from a state.
static void expect_value(const char *expression, double x, double expected) {
    static const char *const definitions[] = {"x = %.17g; y' = 0", "x' = 0*%g"};
    for (size_t i = 0; i < COUNT_OF(definitions); i++) {
        Runner *runner = runner_of(FORMAT("equations = `%s; h = %s`; initial = { * = %.17g; }; "
                                          "t_end = 0; output = { columns = `h`; };",
                                          FORMAT(definitions[i], x), expression, x));
        const double value = trajectory_probe(&runner->run.trajectory, 0, &x)[0];
        cr_expect(fabs(value - expected) <= 4 * DBL_EPSILON * fabs(expected) ||
                      (isnan(value) && isnan(expected)),
                  "%s at %g is %.17g", expression, x, value);
    }
}

Test(language, arithmetic_and_logic_read_as_on_paper) {
    static const struct {
        const char *expression;
        double x, value;
    } table[] = {{"-x^2", 2, -4},
                 {"x^3^2", 2, 512},
                 {"x**-2", 2, 0.25},
                 {"1/x/4", 2, 0.125},
                 {"1 - x - 3", 2, -4},
                 {"+x*-x", 3, -9},
                 {"x^0", 0, 1},
                 {"1 < x < 2", 3, 0},
                 {"1 < x <= 3 != 4", 3, 1},
                 {"not x > 1 or x == 2", 2, 1},
                 {"!x && 1", 0, 1},
                 {"x || false", 5, 1},
                 {"x*true", 5, 5},
                 {"2*(x >= 2)", 2, 2},
                 {"if(x, 3, 4)", -1, 3},
                 {"x > 0 and log(x) > 1", -1, 0},
                 {"mod(x, 3)", -1, 2},
                 {"mod(x, -3)", 1, -2},
                 {"mod(x, 0.1) >= 0", 1.7, 1},
                 {"sign(x)", 0, 0},
                 {"heaviside(x)", 0, 1},
                 {"floor(x) + 10*ceil(x)", -1.5, -12},
                 {"min(4, x, 3) + max(x, 7)", 5, 10},
                 {"abs(x)", -2, 2},
                 {"factorial(x)", 10, 3628800},
                 {"exprel(x)", 0, 1},
                 {"exprel(x)", 1e-10, 1 + 5e-11},
                 {"exprel(x)", -1000, 1e-3},
                 {"gamma(x)", -1, NAN},
                 {"max(sqrt(x), 0)", -1, NAN},
                 {"if(sqrt(x) > 1, 1, 0)", -1, NAN},
                 {"sum(i*x for i = 1..100)", 2, 10100},
                 {"sum(x for i = 1..4, j = 1..i)", 1, 10},
                 {"sum(x for i = 1..0)", 1, 0},
                 {"x \u00d7 2 \u2212 1e\u22121", 1, 1.9},
                 {"(x +\n 1)*\n2", 1, 4},
                 {"x*1*1*1*1*1*1*1*1/2*1*1*1*1*1*1*1*1*1/2", 8, 2},
                 {"x+1+1+1+1+1+1+1+1-2+1+1+1+1+1+1+1+1+1-2", 0, 13}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_value(table[i].expression, table[i].x, table[i].value);
}

Test(language, functions_are_those_of_the_c_library) {
    static const struct {
        const char *name;
        double (*value)(double);
    } table[] = {{"sin", sin},     {"cos", cos},     {"tan", tan},      {"asin", asin},
                 {"acos", acos},   {"atan", atan},   {"sinh", sinh},    {"cosh", cosh},
                 {"tanh", tanh},   {"asinh", asinh}, {"atanh", atanh},  {"exp", exp},
                 {"expm1", expm1}, {"log", log},     {"ln", log},       {"log10", log10},
                 {"log2", log2},   {"log1p", log1p}, {"sqrt", sqrt},    {"cbrt", cbrt},
                 {"erf", erf},     {"erfc", erfc},   {"gamma", tgamma}, {"lgamma", lgamma}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_value(FORMAT("%s(x)", table[i].name), 0.3, table[i].value(0.3));
    expect_value("acosh(x) + atan2(x, -1) + hypot(x, 1) + pow(x, 0.3)", 2,
                 acosh(2) + atan2(2, -1) + hypot(2, 1) + pow(2, 0.3));
}

Test(language, statements_take_any_order_and_form) {
    const Output output = run("equations = [`dz/dt = f(exp, t) +`, `x'`, `f(a, t) = a*exp(0)*t; "
                              "x'' = 0`]; parameters = { exp = `2*step`; step = 1; };"
                              "initial = { z = 0; x = 0; x_t = 1; }; t_end = 2;",
                              "-i \"x'=3\"");
    cr_expect(matches(output.out, "^t,z,x,x_t\n"));
    EXPECT_NEAR(number_at(output, -1, "z"), 4 + 6, 1e-5);
}

Test(language, a_factor_before_a_derivative_divides_the_right_side) {
    static const char *const pairs[][2] = {
        {"C*v' = -v", "v' = -v/C"},
        {"2*(C + t)*dv/dt/3 = 1 - v", "v' = (1 - v)/(2*(C + t)/3)"},
        {"v'*C^2 = -v", "v' = -v/C^2"},
        {"(1 + v^2)*v'' = -C*v", "v'' = -C*v/(1 + v^2)"},
        {"m[i] = i*C for i = 1..3; m[i]*v[i]'' = -v[i] for i = 1..3",
         "v[i]'' = -v[i]/(i*C) for i = 1..3"}};
    const char form[] =
        "equations = `%s`; parameters = { C = 3; }; initial = { * = 2; }; t_end = 1;";
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        cr_expect_str_eq(run(FORMAT(form, pairs[i][0]), "").out,
                         run(FORMAT(form, pairs[i][1]), "").out, "%s", pairs[i][0]);
}

Test(language, the_names_of_new_functions_stay_free) {
    const char config[] = "equations = `y' = gamma*erfc + factorial(2); erfc = 3; factorial(n) = "
                          "10*n; z' = %s`; parameters = { gamma = 2; }; initial = { * = 0; }; "
                          "t_end = 1;";
    const Output output = run(FORMAT(config, "0"), "");
    EXPECT_NEAR(number_at(output, -1, "y"), 26, 1e-12);
    cr_expect_str_eq(output.err, "");
    expect_exit(run(FORMAT(config, "gamma(1 + y)*0"), "-s t_end=0"), 0, "gamma\\*\\(");
}

Test(language, initial_values_use_each_other_and_any_helper) {
    const char config[] =
        "equations = `a' = 7*b; b' = 0; u[i]' = 0 for i = 1..3; c' = 0; h = 2*b + "
        "t`; initial = { a = `h`; b = 3; u = `if(i < 3, 2*u[i+1], a)`; c = `a'`; "
        "}; t_start = 1; t_end = 1;";
    cr_expect_str_eq(run(config, "").out, "t,a,b,u_1,u_2,u_3,c\n1,7,3,28,14,7,21\n");
    cr_expect_str_eq(column_text(befint("sweep", config, "-i b=0,1"), "u_1"), "4 12");
    expect_exit(befint("run", config, "-i b=u_2"), 2, "circular.*h -> b -> u\\[2\\].* a -> h");
    expect_exit(befint("run", config, "-s t_end=h"), 2, "constant is needed");
    expect_exit(befint("run", config, "-s output.every=h"), 2, "constant is needed");
}

Test(language, an_element_is_not_hidden_by_an_argument_or_index_named_as_its_array) {
    const char config[] = "equations = `u[i]' = 0 for i = 1..2; f(u) = u + u_2; a = f(1); b = "
                          "sum(u*u_1 for u = 1..3)`; "
                          "initial = { u = [10, 20]; }; t_end = 0;";
    cr_expect_str_eq(run(config, "-s output.columns=a,b").out, "a,b\n21,60\n");
}

Test(language, a_concentration_takes_an_initial_value_for_its_amount) {
    const char config[] = "equations = `n' = 0; V' = 1; c = n/V; h = V*n`; "
                          "initial = { n = 1; V = 4; }; t_end = 0;";
    cr_expect_str_eq(run(config, "-i c=3").out, "t,n,V\n0,12,4\n");
    cr_expect_str_eq(column_text(befint("sweep", config, "-i c=1,2 -i V=5"), "n"), "5 10");
    expect_exit(befint("run", config, "-i h=3"), 2, "'h' is not a state");
}

Test(language, a_model_needs_no_states) {
    const char config[] = "equations = `h = k*t; w[i] = i for i = 1..2`; parameters = { k = 1; }; "
                          "t_end = 4; events = ({ when = `h > 2.5`; set = `k = 10`; });";
    FOR_EACH_OF(options, "", "-s method=bdf", "-s method=rkf45", "-s method=rodas5p",
                "-s method=dop853", "-s step=0.3", "-s method=leapfrog -s step=1", "-s tol=0.1",
                "-s accuracy=1e-6", "-s verify=always", "-s linear_solver=unrolled",
                "-s linear_solver=sparse", "-s linear_solver=banded") {
        const Output output = run(config, FORMAT("%s -s output.every=2", *options));
        cr_expect_str_eq(output.out, "t,h,w_1,w_2\n0,0,1,2\n2,2,1,2\n4,40,1,2\n", "%s", *options);
        cr_expect_str_eq(output.err, "", "%s", *options);
    }
    EXPECT_NEAR(number_at(run(config, "-s output.rows=events"), 0, "t"), 2.5, 1e-12);
    cr_expect_str_eq(column_text(befint("sweep", config, "-p k=0.5,1"), "h"), "2 40");
    expect_exit(befint("run", config, "-s max_steps=5"), 1, "max_steps");
    cr_expect_eq(befint("check", config, "").status, 0);
    cr_expect_eq(befint("compare", config, "").status, 0);
}

Test(language, arrays_take_values_by_formula_list_or_element) {
    const char config[] =
        "equations = `w[i,j]' = 0 for i = 1..2, j = 1..2; du[0]/dt = 0; u[k]' = 0 for k = 1..n; n "
        "= 2*M; v[i]'' = 0 for i = -1..0`; parameters = { M = 1; };"
        "initial = { w = ([1, 2], [3, 4]); u = `10*k + n`; u_1 = 7; v = [5, 6]; * = 9; }; t_end = "
        "0;";
    cr_expect_str_eq(
        run(config, "").out,
        "t,w_1_1,w_1_2,w_2_1,w_2_2,u_0,u_1,u_2,v_-1,v_0,v_t_-1,v_t_0\n0,1,2,3,4,2,7,22,5,6,9,9\n");
    cr_expect_str_eq(run(config, "-i 'v=[1,2]' -i 'w[2,1]=0' -s 'output.columns=v,w[2,1],M,n'").out,
                     "v_-1,v_0,w_2_1,M,n\n1,2,0,1,2\n");
}

Test(language, rows_that_are_not_those_of_the_array_are_warned_of) {
    const char config[] =
        "equations = `w[i,j]' = 0 for i = 1..2, j = 1..3`; initial = { w = %s; }; t_end = 0;";
    expect_exit(befint("run", FORMAT(config, "([1, 4], [2, 5], [3, 6])"), ""), 0,
                "warning: these rows of 2 values are not the rows of 'w'");
    FOR_EACH_OF(list, "([1, 2, 3], [4, 5, 6])", "[1, 2, 3, 4, 5, 6]", "([1, 2, 3, 4, 5, 6])")
        expect_exit(befint("run", FORMAT(config, *list), ""), 0, "^$");
}

Test(language, faults_are_named_with_their_line_and_fix) {
    static const char *const table[][2] = {
        {"y' = -Kk*y", "mean 'kk'"},
        {"y' = 2y", "2\\*y"},
        {"y' = kk(y + 1)", "kk\\*\\("},
        {"y' = sine(y)", "mean 'sin"},
        {"y' = sin(y, 1)", "1 argument, not 2"},
        {"y' = min(y)", "or more"},
        {"y' = f(y); f(x) = g(x); g(x) = f(x)", "recursive"},
        {"y' = 1; y' = 2", "twice"},
        {"y'' = 1; y_t = 2", "twice"},
        {"y' = 1; kk = 2", "already a parameter"},
        {"y' = y'", "circular"},
        {"y' = (y\n z = 1", "never closed"},
        {"y' = y)", "closes no"},
        {"y' = 0,5", "decimal point"},
        {"y' = y % 2", "mod"},
        {"y' = |y|", "abs"},
        {"y' = y ? 1 : 2", "if\\("},
        {"y' = \u03b1*y", "Greek.*alpha"},
        {"y' = y\u00b2", "\\^2"},
        {"y' = \u221ay", "U\\+221A"},
        {"y' = e^y", "exp"},
        {"y' = sin y", "operator"},
        {"y' = sin", "brackets"},
        {"y' = 1; z' = dy/dt", "y'"},
        {"dy/dx = 1", "always t"},
        {"y' + y = 0", "left"},
        {"y' = 1; 0 = y - 1", "label.*z: 0 = "},
        {"y': 0 = y", "plain name"},
        {"y: y - 1", "z: 0 = "},
        {"y' = z'; z: 0 = z - y", "'z' has an algebraic"},
        {"y' = 1; y: 0 = y", "twice"},
        {"y' = z; z: 0 = y - 1", "fix 'z'.*higher index"},
        {"y' = 1; p: 0 = p + y; q: 0 = 2*p", "fix 'q'.*higher index"},
        {"y' = 1; z: 0 = y - (z > 0)", "higher index"},
        {"2*y = 1", "left"},
        {"2/y' = 1", "left"},
        {"y'*y'' = 1", "left"},
        {"y' = y(t - 17)", "delays are not offered"},
        {"y'' = y'(t - kk)", "delays are not offered"},
        {"u[1]' = u[1](t - 1)", "delays are not offered"},
        {"y' = kk(t - 17)", "kk\\*\\("},
        {"y' = if(y = 1, 1, 0)", "=="},
        {"y' = 1; y(0) = 1", "initial"},
        {"y' = 1; * y", "end the line before"},
        {"y' = 1; t = 2", "taken"},
        {"y' = 1e999", "range"},
        {"y' = [y]", "round"},
        {"y' = kk'", "no differential"},
        {"y' = y[1]", "not an array"},
        {"y' = f; f(x) = x", "arguments"},
        {"y' = 1; f(x, x) = x", "two arguments"},
        {"y' = sum(y)", "range"},
        {"y' = 1 for i = 1..3", "no index"},
        {"u[i]' = u for i = 1..3", "one index"},
        {"u[i]' = u(i) for i = 1..3", "not a function"},
        {"u[i]' = u[i+1] for i = 1..3", "u\\[4\\] has no"},
        {"u[i]' = 1 for i = 1..3; u[3] = 0", "u\\[3\\] is defined twice"},
        {"u[i]' = 1 for i = 1..3; u_2 = 0", "two things"},
        {"w[1,2]' = 1; w_1[2]' = 1", "two things"},
        {"u[i]' = 1 for i = 1..2.5", "whole"},
        {"u[i]' = 1 for i = 1..t", "constant"},
        {"u[i]' = 1 for i = 1:3", "1\\.\\.N"},
        {"u[1][2]' = 1", "w\\[i,j\\]"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const char *config = FORMAT("parameters = { kk = 1; }; initial = { * = 1; }; t_end = "
                                    "1;\nequations = `# \\` a comment\n%s\n`;",
                                    table[i][0]);
        expect_exit(befint("run", config, ""), 2, FORMAT("^m.cfg:3: .*%s", table[i][1]));
    }
}

Test(language, the_caret_stands_under_the_fault_after_escapes_and_joins) {
    const Output output = befint("run", "equations = `x' = 1\\n` /* \u00e9 */ `y' = oops`;", "");
    cr_expect(matches(output.err, "oops\";\n {41}\\^\n"), "%s", output.err);
}
