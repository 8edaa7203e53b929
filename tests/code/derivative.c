#include "support/support.h"

SUITE(derivative);

// Each form keeps its function's argument inside the domain.
static const char *random_expression(int depth) {
    static const char *const leaves[] = {"a", "b", "c", "t", "k", "0.7", "2"};
    static const char *const forms[] = {"(%s + %s)",
                                        "(%s - %s)",
                                        "(%s*%s)",
                                        "(-%s*%s)",
                                        "(%s/(2 + sin(%s)))",
                                        "(2 + cos(%s))^sin(%s)",
                                        "atan2(%s, 2 + sin(%s))",
                                        "hypot(%s, 2 + tanh(%s))",
                                        "if(a < 9, %s, %s)",
                                        "if(b > 9, sqrt(-b)*%s, %s)",
                                        "max(sin(%s), 3 + sin(%s))",
                                        "abs(sin(%s) - 3)*%s",
                                        "mod(0.1*sin(%s) + 5, 2 + 0.1*sin(%s))",
                                        "%s^2*sin(%s)^3",
                                        "(2 + sin(%s))^-2*%s",
                                        "tan(sin(%s))*erf(%s)",
                                        "asin(sin(%s)/2)*acos(cos(%s)/2)",
                                        "atan(%s)*asinh(%s)",
                                        "gamma(2 + sin(%s))*lgamma(sin(%s)/3 - 1.5)",
                                        "factorial(sin(%s)/2)*erfc(%s)",
                                        "exprel(3*sin(%s))*exprel(1e-9*%s)",
                                        "sinh(sin(%s))*cosh(cos(%s))",
                                        "acosh(3 + sin(%s))*atanh(sin(%s)/2)",
                                        "exp(sin(%s))*expm1(cos(%s))",
                                        "log(2 + sin(%s))*log1p(2 + cos(%s))",
                                        "log10(2 + sin(%s))*log2(2 + cos(%s))",
                                        "sqrt(2 + sin(%s))*cbrt(2 + cos(%s))",
                                        "pow(2 + sin(%s), 1.5)*ln(2 + cos(%s))"};
    if (depth == 0)
        return leaves[random_below(COUNT_OF(leaves))];
    const char *form = forms[random_below(COUNT_OF(forms))], *first = random_expression(depth - 1);
    return FORMAT(FORMAT("(%s)", form), first, random_expression((int)random_below((size_t)depth)));
}

static void check_against_differences(System *system, const char *equations) {
    const size_t n = system->size;
    double *exact = NEW(arena, double, n *n), *ahead = NEW(arena, double, n);
    for (size_t i = 0; i < n; i++)
        system->y[i] = random_between(0.2, 1.5);
    system->evaluate(system->context, 0.3);
    system->differentiate(system->context, 0.3);
    for (size_t i = 0; i < n; i++)
        for (size_t e = system->pattern.row_start[i]; e < system->pattern.row_start[i + 1]; e++)
            exact[i * n + system->pattern.column[e]] = system->jacobian[e];
    for (size_t j = 0; j < n; j++) {
        const double y = system->y[j], h = 1e-6;
        system->y[j] = y + h;
        system->evaluate(system->context, 0.3);
        memcpy(ahead, system->f, n * sizeof(double));
        system->y[j] = y - h;
        system->evaluate(system->context, 0.3);
        system->y[j] = y;
        for (size_t i = 0; i < n; i++)
            if (!(fabs((ahead[i] - system->f[i]) / (2 * h) - exact[i * n + j]) <=
                  1e-7 * (1 + fabs(ahead[i]) + fabs(exact[i * n + j]))))
                cr_assert_fail("entry %zu, %zu of %s", i, j, equations);
    }
}

static void check_model(const char *equations) {
    Runner *runner = runner_of(FORMAT(
        "equations = `%s`; parameters = { k = 1.3; N = 300; }; initial = { * = 1; }; t_end = 1;",
        equations));
    check_against_differences(&runner->run.evaluator.system, equations);
}

Test(derivative, agrees_with_differences_on_random_expressions) {
    for (int trial = 0; trial < 600; trial++) {
        const char *shared = random_expression(2), *first = random_expression(3);
        check_model(
            FORMAT("h = %s; a' = h*%s; b' = h; c' = %s", shared, first, random_expression(3)));
    }
}

Test(derivative, agrees_with_differences_through_loops_sums_and_recurrences) {
    check_model("u[0] = u[N]; u[N + 1] = u[1]; q[i] = (u[i+1] - u[i])*exp(u[i]*i/N) for i = 0..N; "
                "u[i]' = q[i] - q[i-1] for i = 1..N");
    check_model("s = sum(u[i]^2 for i = 1..40); u[i]' = sin(s)*u[i] for i = 1..40");
    check_model(
        "c[0] = 1; c[i] = sin(c[i-1]) + u[i]/2 for i = 1..40; u[i]' = c[i]*k for i = 1..40");
    check_model(
        "w[i,j]'' = if(i > 1, w[i-1,j]^2, t)*if(j < 20, w[i,j+1]', k) for i = 1..3, j = 1..20");
}

// The three letters become neighbours in an array, and a helper that earlier elements feed.
Test(derivative, agrees_with_differences_on_random_stencils) {
    for (int trial = 0; trial < 60; trial++) {
        const char *helper = random_expression(2);
        check_model(FORMAT(
            "p(a, b, c) = %s; r(a, b, c) = %s; u[0] = u[40]; u[41] = 1; q[0] = 0.5; q[41] = 0.5\n"
            "q[i] = 1 + sin(p(u[i], u[i-1], %s))/2 for i = 1..40\n"
            "u[i]' = r(q[i-1], q[i+1], u[41 - i]) for i = 1..40",
            helper, random_expression(2), trial % 2 ? "1 + q[i-1]/9" : "i/40"));
    }
}

Test(derivative, only_entries_that_can_be_nonzero_are_kept) {
    const Runner *runner = runner_of("problem = `brusselator`; parameters = { N = 50; };");
    cr_expect_eq(pattern_entries(&runner->run.evaluator.system.pattern), 2 * (4 * 50 - 2));
}
