// What people type who come from MATLAB, Python, SPICE or XPPAUT, and where the hints lead them.
#include "support/support.h"

SUITE(hints);

static Output with_equations(const char *equations) {
    return befint(
        "run",
        FORMAT("equations = `%s`; parameters = { g = 1; }; initial = { * = 1; }; t_end = 1;",
               equations),
        "");
}

static Output with_settings(const char *settings) {
    return befint("run", FORMAT("problem = `lorenz`; %s", settings), "");
}

Test(hints, a_range_leads_to_the_series_that_has_its_values) {
    static const char *const table[][2] = {{"1:0.5:3", "1 1.5 2 2.5 3"},
                                           {"1:3", "1 2 3"},
                                           {"1..3", "1 2 3"},
                                           {"[1 : 3]", "1 2 3"},
                                           {"(-1...1)", "-1 0 1"},
                                           {"0:0.1:0.3", "0 0.1 0.2 0.3"},
                                           {"10:-4:1", "10 6 2"},
                                           {"-0.2:0.1:0.05", "-0.2 -0.1 0"},
                                           {"1e-4:1e-4:3e-4", "0.0001 0.0002 0.0003"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const Output refused = shell("befint sweep lorenz -p 'b=%s'", table[i][0]);
        const char *call = strstr(refused.err, "'linspace(");
        cr_assert(refused.status == 2 && call, "%s", refused.err);
        const Output taken =
            shell("befint sweep lorenz -s t_end=0 -p b=%.*s", (int)strcspn(call, ")") + 2, call);
        cr_expect_str_eq(column_text(taken, "b"), table[i][1], "%s", table[i][0]);
    }
}

Test(hints, a_range_is_known_wherever_a_number_can_stand) {
    FOR_EACH_OF(command, "run lorenz -p b=0:0.5:2", "run lorenz -i x=0:0.5:2",
                "run lorenz -s output.times=0:0.5:2", "sweep lorenz -s 't_end=[0:0.5:2]'",
                "analyze wave --omega-k 0:0.5:2")
        expect_exit(shell("befint %s", *command), 2, "'linspace\\(0, 2, 5\\)'.*befint sweep");
    FOR_EACH_OF(settings, "output = { times = 0:2; };", "output = { times = [0:1:2]; };",
                "output = { times = 0..2; };", "events = ({ at = `0:2`; });",
                "sweep = { parameters = { b = 0 : 2; }; };")
        expect_exit(with_settings(*settings), 2, "\"linspace\\(0, 2, 3\\)\"");
    expect_exit(shell("befint sweep lorenz -p b=0.01..10"), 2, "linspace\\(0.01, 10, COUNT\\)");
    FOR_EACH_OF(range, "0:pi", "0:0:1", "0:10:2", "1:2:3:4", "1 to 3")
        expect_exit(shell("befint sweep lorenz -p 'b=%s'", *range), 2,
                    "linspace\\(FIRST, LAST, COUNT\\)");
}

Test(hints, a_suffix_leads_to_the_number_meant) {
    static const char *const table[][2] = {{"3f", "3e-15"},
                                           {"22p", "2.2e-11"},
                                           {"10n", "1e-8"},
                                           {"100u", "1e-4"},
                                           {"100\u00b5", "1e-4"},
                                           {"100\u03bc", "1e-4"},
                                           {"5m", "0.005"},
                                           {"4.7k", "4700"},
                                           {"4k7", "4700"},
                                           {"4.7 k", "4700"},
                                           {"2M", "2e6 .*0.002 for SPICE's"},
                                           {"1.5meg", "1.5e6"},
                                           {"1G", "1e9"},
                                           {"10ms", "0.01 .* in s, or 10"},
                                           {"4.7uF", "4.7e-6"}};
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const char *typed = table[i][0], *pattern = FORMAT("\n  write %s ", table[i][1]);
        expect_exit(shell("befint run lorenz -p 'r=%s'", typed), 2, pattern);
        expect_exit(with_settings(FORMAT("parameters = { r = %s; };", typed)), 2, pattern);
    }
    write_file("points.csv", "r\n1\n4.7k\n");
    FOR_EACH_OF(command, "run lorenz -i x=4.7k", "run lorenz -s t_end=4.7k",
                "sweep lorenz -p r=1,4.7k", "sweep lorenz -p 'r=linspace(1, 4.7k, 2)'",
                "sweep lorenz --points points.csv")
        expect_exit(shell("befint %s", *command), 2, "write 4700 ");
    expect_exit(with_equations("x' = -x/4.7k"), 2, "write 4700 ");
    expect_exit(with_settings("t_end = `2*4.7k`;"), 2, "write 4700 ");
    expect_exit(with_settings("t_end = -4k7;"), 2, "write -4700 ");
}

Test(hints, a_suffix_that_is_a_name_leads_to_the_product_first) {
    expect_exit(with_equations("x' = 2x"), 2, "2\\*x\n$");
    expect_exit(with_equations("x' = 2g"), 2, "2\\*g\n$");
    expect_exit(with_equations("k = 1; x' = 2k"), 2, "2\\*k; or write 2000");
    expect_exit(with_equations("x' = 2k; k = 1"), 2, "2\\*k; or write 2000");
    expect_exit(with_equations("x' = 2k + 3 k # k"), 2, "\n  write 2000");
    expect_exit(with_settings("parameters = { k = 1; r = 2k; };"), 2, "\"2\\*k\"; or write 2000");
    expect_exit(with_settings("parameters = { r = 2x; };"), 2, "\"2\\*x\"");
    // libconfig needs no semicolons, so here the word after the number is a key.
    expect_exit(with_settings("parameters = { r = 2 m = 1 b = `m` } t_end = 0"), 0, "^$");
}

Test(hints, short_names_get_no_far_fetched_suggestion) {
    FOR_EACH_OF(equations, "x' = i", "x' = p", "x' = phi", "x' = f(x)", "x' = ax", "ab' = b",
                "ab' = cb") {
        const Output output = with_equations(*equations);
        cr_expect(output.status == 2 && !strstr(output.err, "did you mean"), "%s", output.err);
    }
    cr_expect(!strstr(shell("befint run lorenz -s N=3").err, "did you mean"));
    expect_exit(with_equations("x' = G"), 2, "mean 'g'");
    expect_exit(with_equations("x' = gg"), 2, "mean 'g'");
    expect_exit(with_equations("x' = PI"), 2, "mean 'pi'");
}

Test(hints, a_derivative_among_the_initial_values_leads_to_its_name) {
    const char form[] = "equations = `x'' = -x; y' = 1`; t_end = 0; initial = { * = 1; %s };";
    FOR_EACH_OF(key, "x' = 0;", "x\u2032 = 0;", "dx/dt = 0;", "dx = 0;", "xdot = 0;")
        expect_exit(befint("run", FORMAT(form, *key), ""), 2, "(write|named) x_t\\b");
    expect_exit(befint("run", FORMAT(form, "x'' = 0;"), ""), 2, "x_tt.*order 3");
    cr_expect_str_eq(run(FORMAT(form, ""), "-i \"x'=0\"").out, "t,x,x_t,y\n0,1,0,1\n");
    FOR_EACH_OF(name, "y'", "y_t", "x''")
        expect_exit(befint("run", FORMAT(form, ""), FORMAT("-i \"%s=0\"", *name)), 2,
                    "follows from the equations.*higher order");
}

Test(hints, true_and_false_are_no_names_in_any_letter_case) {
    FOR_EACH_OF(name, "True", "FALSE") {
        expect_exit(with_settings(FORMAT("parameters = { %s = 1; };", *name)), 2,
                    "cannot be a name.*any letter case.*choose another");
        expect_exit(with_equations(FORMAT("x' = %s", *name)), 2, "small letters");
    }
}

Test(hints, equations_in_the_manner_of_other_tools) {
    static const char *const table[][2] = {{"u[i]' = -u[i]", "add 'for i = 1..N'"},
                                           {"I' = 1; u[i]' = I", "add 'for i = 1..N'"},
                                           {"x' = i*x", "for i = 1..N.*imaginary"},
                                           {"x' = 2j", "no complex"},
                                           {"x' = 1d-3", "with e"},
                                           {"x' = time", "time is t"},
                                           {"dxdt = -x", "write x' = "},
                                           {"x' = 1; y' = xdot", "derivative as x'"},
                                           {"x' = dx", "as a parameter"},
                                           {"x'(t) = 1", "no argument"},
                                           {"x' == 1", "single '='"},
                                           {"x := 1", "'=' alone"},
                                           {"dy(1) = 1", "dy\\[1\\]"},
                                           {"u[1..3]' = 1", "for i = 1..N"},
                                           {"x' = x.^2", "leave the dot out"},
                                           {"x' = np.sin(x)", "sin alone"},
                                           {"x' = x ~= 1", "!="},
                                           {"x' = x & g", "'and'"},
                                           {"x' = {g}", "round brackets"},
                                           {"x' = x + ...", "goes on"},
                                           {"x' = x!", "factorial"},
                                           {"x' = sin^2(x)", "sin\\(x\\)\\^2"},
                                           {"x' = (x + 1)(x - 1)", "with '\\*'"},
                                           {"x' = 1 if x > 0 else 0", "if\\(condition"},
                                           {"x' = if(x > 0)then(1)else(0)", "if\\(condition"},
                                           {"x' = heav(x)", "heaviside"},
                                           {"x' = cot(x)", "1/tan"},
                                           {"x' = delay(x, 1)", "delays are not offered"},
                                           {"x' = 1; par a = 1", "parameters = \\{"},
                                           {"x' = 1; init x = 1", "initial = \\{"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(with_equations(table[i][0]), 2, table[i][1]);
}

Test(hints, settings_in_the_manner_of_other_tools) {
    static const char *const options[][2] = {
        {"-p 'r=[1,2]'", "leave out the brackets"},  {"-p 'r=[1 2 3]'", "commas between"},
        {"-p r=1,b=2", "repeat the option: -p b=2"}, {"-p 'r=arange(0, 1, 0.1)'", "linspace"},
        {"-p 'r=logspace(0, 1, 3)'", "geomspace"},   {"-i 'x(0)=1'", "x alone"},
        {"-s 't_end=[0,10]'", "t_start and t_end"},  {"-s total=10", "mean 't_end'"},
        {"-s t_eval=1", "mean 'output.times'"},      {"-s max_step=inf", "leave the setting out"},
        {"-s method=ode15s", "rodas5p or bdf"},      {"-s output.columns=time", "mean 't'"},
        {"-s \"output.columns=x'\"", "rate = x'"}};
    for (size_t i = 0; i < COUNT_OF(options); i++)
        expect_exit(shell("befint run lorenz %s", options[i][0]), 2, options[i][1]);
    static const char *const settings[][2] = {
        {"x' = -x", "in quotes"},
        {"dx/dt = -x", "in quotes"},
        {"par a=1", "parameters = \\{"},
        {"@ total=10", "t_end = 10"},
        {"initial = { x(0) = 1; };", "initial = \\{ x = \\.\\.\\."},
        {"t_end = 5 s;", "leave the unit out"},
        {"t_end = 1_000;", "without separators"}};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        expect_exit(with_settings(settings[i][0]), 2, settings[i][1]);
}
