#include "solver/schemes/filter.h"
#include "study/analysis/two_step.h"
#include "support/support.h"

SUITE(analysis);

static const char *const paper_methods[] = {"be", "be-filter", "bdf2"};

// y' = z y at a step of 1, as two real equations: the factor of its last step.
static double complex growth_of_a_run(const char *method, double complex z, int steps) {
    const char *config =
        FORMAT("equations = `x' = a*x - b*y; y' = b*x + a*y`; parameters = { a = %.17g; b = %.17g; "
               "}; initial = { x = 1; y = 0; }; step = 1; method = `%s`;",
               creal(z), cimag(z), method);
    const double *before = integrate(runner_of(FORMAT("%s t_end = %d;", config, steps - 1))),
                 *after = integrate(runner_of(FORMAT("%s t_end = %d;", config, steps)));
    return (after[0] + I * after[1]) / (before[0] + I * before[1]);
}

Test(analysis, wave_errors_match_those_of_a_run) {
    for (size_t m = 0; m < COUNT_OF(paper_methods); m++) {
        const Output o =
            shell("befint analyze wave --method %s --omega-k 0.02,0.3,pi/4", paper_methods[m]);
        for (long i = 0; i < 3; i++) {
            const double omega_k = number_at(o, i, "omega_k");
            const double complex growth = growth_of_a_run(paper_methods[m], I * omega_k, 100);
            EXPECT_NEAR(number_at(o, i, "amplitude_error"), cabs(growth) - 1, 1e-12);
            EXPECT_NEAR(number_at(o, i, "phase_error"), carg(growth) / omega_k - 1, 1e-11);
        }
        // What the predictions leave out is of the next order.
        EXPECT_NEAR(number_at(o, 0, "amplitude_predicted"), number_at(o, 0, "amplitude_error"),
                    10 * pow(0.02, 6));
        EXPECT_NEAR(number_at(o, 0, "phase_predicted"), number_at(o, 0, "phase_error"),
                    10 * pow(0.02, 4));
    }
}

Test(analysis, runs_decay_just_inside_the_region_and_grow_just_outside) {
    for (size_t m = 0; m < COUNT_OF(paper_methods); m++) {
        const Output o = shell("befint analyze region --method %s", paper_methods[m]);
        for (long i = 60; i < (long)o.rows - 60; i += 75) {
            const double complex z = number_at(o, i, "re") + I * number_at(o, i, "im"),
                                 next = number_at(o, i + 1, "re") + I * number_at(o, i + 1, "im");
            const double complex toward_stable = I * (next - z); // the locus runs clockwise
            cr_expect(cabs(growth_of_a_run(paper_methods[m], z + toward_stable, 200)) < 1);
            cr_expect(cabs(growth_of_a_run(paper_methods[m], z - toward_stable, 200)) > 1);
        }
    }
}

Test(analysis, the_constants_are_those_printed_in_the_paper) {
    for (int trial = 0; trial < 200; trial++) {
        const double t = random_between(0.3, 3), n = random_between(-1, 1), d = 1 + t - n;
        const TwoStep method = two_step_filtered(n, t),
                      second = two_step_filtered(nu_second_order(t), t);
        double c[3];
        two_step_modified_equation(&method, c);
        EXPECT_NEAR(c[0], (t + t * t - n - 2 * n * t) / (2 * t * d), 1e-11);
        EXPECT_NEAR(c[1],
                    (2 * pow(t, 4) + pow(t, 3) * (4 - 5 * n) + n * (1 + 2 * n) +
                     t * n * (1 + 6 * n) + t * t * (2 - 5 * n + 6 * n * n)) /
                        (6 * pow(t * d, 2)),
                    1e-10);
        EXPECT_NEAR(
            c[2],
            (6 * pow(t, 6) + pow(t, 5) * (18 - 20 * n) - t * n * n * (31 + 24 * n) +
             t * t * n * (4 - 33 * n - 36 * n * n) + pow(t, 4) * (18 - 39 * n + 23 * n * n) +
             pow(t, 3) * (6 - 16 * n + 13 * n * n - 24 * pow(n, 3)) - n * (1 + 8 * n + 6 * n * n)) /
                (24 * pow(t * d, 3)),
            1e-9);
        EXPECT_NEAR(two_step_error_constant(&second), -(1 + 4 * t) / (6 * t), 1e-12);
    }
}

Test(analysis, the_corrected_stability_bound_is_sharp) {
    EXPECT_NEAR(nu_stability_bound(1.5), 0.46417, 1e-5);
    for (int i = 0; i <= 8; i++) {
        const double tau = 1 + i / 4., bound = nu_stability_bound(tau);
        const TwoStep on = two_step_filtered(bound, tau),
                      past = two_step_filtered(bound + 1e-3, tau);
        double largest_on = 0, largest_past = 0;
        for (int j = 1; j < 3000; j++) {
            largest_on = larger(largest_on, two_step_radius(&on, I * j / 300.));
            largest_past = larger(largest_past, two_step_radius(&past, I * j / 300.));
        }
        cr_expect(two_step_is_a_stable(&on) && largest_on <= 1 + 1e-12, "tau = %g", tau);
        cr_expect(!two_step_is_a_stable(&past) && largest_past > 1, "tau = %g", tau);
    }
}

Test(analysis, properties_are_as_known) {
    static const char *const table[][2] = {
        {"--tau 1.25", "stability_angle,84.0[78]"},
        {"--tau 1.5", "stability_angle,72.7[34]"},
        {"--tau 3", "zero_stable,0\na_stable,0\nstability_angle,0\n"},
        {"--tau 2 --nu a-stable", "nu,0.3895.*order,1.*a_stable,1"},
        {"--nu -2", "zero_stable,1\na_stable,0"},
        {"--nu -2/3", "a_stable,1"},
        {"--nu 2.5", "zero_stable,0"},
        {"--method be", "error_constant,-0.5.*stiff_radius,0\n.*c3,0.25"},
        {"--method bdf2", "nu,\nalpha2,1.5\n.*order,2.*a_stable,1.*c1,0\nc2,0.333.*c3,-0.25"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        cr_expect(matches(shell("befint analyze method %s", table[i][0]).out, table[i][1]), "%s",
                  table[i][0]);
    static const char *const refused[] = {
        "method --nu 2", "method --tau 0",   "method --method bdf",
        "wave --tau 2",  "wave --omega-k 0", "region --omega-k 1",
        "regoin",        "method --tau 1,5"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        expect_exit(shell("befint analyze %s", refused[i]), 2, "befint: ");
}
