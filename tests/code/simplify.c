#include "support/support.h"

SUITE(simplify);

typedef struct {
    const char *text;
    double value, error; // a bound, in roundings
} Sample;

static const double a = 0.7, b = -1.9, c = 1.3, k = 49, m = 0.3;

static Sample random_formula(int depth) {
    const Sample leaves[] = {
        {"a", a}, {"b", b}, {"c", c}, {"k", k}, {"m", m}, {"3", 3}, {"(a + c)", a + c, 2}};
    if (depth == 0)
        return leaves[random_below(COUNT_OF(leaves))];
    const Sample x = random_formula(depth - 1),
                 y = random_formula((int)random_below((size_t)depth));
    const double p = x.value, q = y.value;
    Sample result;
    switch (random_below(8)) {
    case 0: result = (Sample){"(%s + %s)", p + q, x.error + y.error}; break;
    case 1: result = (Sample){"(%s - %s)", p - q, x.error + y.error}; break;
    case 2: result = (Sample){"(sin(%s) - %s)", sin(p) - q, 1 + x.error + y.error}; break;
    case 3: result = (Sample){"(-%s*%s)", -p * q, fabs(q) * x.error + fabs(p) * y.error}; break;
    case 4: result = (Sample){"(%s*%s)", p * q, fabs(q) * x.error + fabs(p) * y.error}; break;
    default: result = (Sample){"(%s/%s)", p / q, (x.error + fabs(p / q) * y.error) / fabs(q)};
    }
    return (Sample){FORMAT(result.text, x.text, y.text), result.value,
                    result.error + fabs(result.value)};
}

static const System *evaluated(const char *equations, double first_state) {
    Runner *runner = runner_of(FORMAT("equations = `%s`; parameters = { k = %.17g; m = %.17g; }; "
                                      "initial = { * = 1; }; t_end = 1;",
                                      equations, k, m));
    const System *system = &runner->run.evaluator.system;
    memcpy(system->y, (double[]){first_state, b, c}, system->size * sizeof(double));
    system->evaluate(system->context, 0);
    system->differentiate(system->context, 0);
    return system;
}

Test(simplify, random_formulas_differ_from_what_was_written_by_rounding_alone) {
    for (int trial = 0; trial < 500; trial++) {
        Sample rates[3];
        for (size_t i = 0; i < COUNT_OF(rates); i++)
            do // a formula that divides by zero has no value to compare
                rates[i] = random_formula(4);
            while (!(rates[i].error < 1e9));
        const System *system = evaluated(
            FORMAT("a' = %s; b' = %s; c' = %s", rates[0].text, rates[1].text, rates[2].text), a);
        for (size_t i = 0; i < COUNT_OF(rates); i++)
            if (!(fabs(system->f[i] - rates[i].value) <= 2 * DBL_EPSILON * rates[i].error))
                cr_assert_fail("%s is %.17g, not %.17g", rates[i].text, system->f[i],
                               rates[i].value);
    }
}

static size_t count_in_rates(const char *equations, Op op) {
    const Runner *runner = runner_of(FORMAT(
        "equations = `%s`; parameters = { k = 3; }; initial = { * = 1; }; t_end = 1;", equations));
    size_t count = 0;
    for (const Instruction *i = runner->run.evaluator.model->rhs.code; i->op != OP_END; i++)
        count += i->op == op;
    return count;
}

Test(simplify, divisions_and_calls_of_pow_are_saved) {
    cr_expect_eq(count_in_rates("a' = k*(a/k^2)*a/7", OP_DIVIDE), 0);
    cr_expect_eq(count_in_rates("s = a + b + c; a' = b/s; b' = c/s; c' = a/s", OP_DIVIDE), 1);
    cr_expect_eq(count_in_rates("a' = a^0.5 + a^1.5 + a^-2.5 + a^7", OP_CALL2), 0);
}

// 49 * (1/49) is less than 1.
Test(simplify, a_state_over_its_own_value_is_exactly_one) {
    FOR_EACH_OF(rate, "1 - a/k", "a/k - 1", "-1 + a/k", "log(a/k)", "acosh(a/k)", "acos(a/k)",
                "sqrt((a/k)^2 - 1)", "1 - (a/k)^m", "1 - (a/k)^0.5")
        cr_expect_eq(evaluated(FORMAT("a' = %s", *rate), k)->f[0], 0, "%s", *rate);
}

Test(simplify, powers_and_their_slopes_agree_with_pow_down_to_zero) {
    static const double bases[] = {0, 1e-9, 0.7, 5};
    for (int quarters = -70; quarters <= 70; quarters++) {
        const double n = quarters / 4.;
        for (size_t i = n < 1; quarters != 0 && i < COUNT_OF(bases); i++) {
            // The second exponent is a parameter's, and so known only when the run starts.
            FOR_EACH_OF(form, "a' = a^(%g)", "a' = a^(%g*k/49)") {
                const double x = bases[i], value = pow(x, n), slope = n * pow(x, n - 1);
                const System *system = evaluated(FORMAT(*form, n), x);
                EXPECT_NEAR(system->f[0], value, 16 * DBL_EPSILON * value);
                EXPECT_NEAR(system->jacobian[0], slope, 32 * DBL_EPSILON * fabs(slope));
            }
        }
    }
}

Test(simplify, a_fixed_factor_still_keeps_a_product_in_range) {
    FOR_EACH_OF(size, "1e-200", "1e200") {
        FOR_EACH_OF(rate, "a*(b/S)", "(a/S)*b", "a*(b/S)*(a/S)", "a*(b/S)^2", "a/(b/S)",
                    "1/S*a*b") {
            const double *y = integrate(
                runner_of(FORMAT("equations = `a' = -%s; b' = b - S`; parameters = { S = %s; }; "
                                 "initial = { * = `S`; }; t_end = 1e-3;",
                                 *rate, *size)));
            EXPECT_NEAR(y[0] / y[1], exp(-1e-3), 1e-6);
        }
    }
}
