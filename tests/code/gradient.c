#include "code/gradient.h"
#include "solver/workspace/solver_code.h"
#include "support/support.h"

SUITE(gradient);

enum { STATES = 3 };

typedef struct {
    System *system;
    Gradients *gradients;
    double at[STATES + 1]; // the states, and then t
} Subject;

static Subject subject_of(const char *rate) {
    Runner *runner = runner_of(FORMAT("equations = `a' = %s; b' = 1; c' = k`; t_end = 1;"
                                      "parameters = { k = 1.7; }; initial = { * = 0.4; };",
                                      rate));
    const SystemGraph *formulas = &runner->setup.settings.code->system.formulas;
    return (Subject){&runner->run.evaluator.system,
                     .gradients = gradients_create(arena, formulas->graph, formulas->switches)};
}

;
// By the model's own program, which shares nothing with the copy of the graph.
static double g_beside(Subject p, size_t i, size_t variable, double shift) {
    p.at[variable] += shift;
    memcpy(p.system->y, p.at, STATES * sizeof(double));
    p.system->evaluate_switches(p.system->context, p.at[STATES]);
    return p.system->g[i];
}

static void expect_differences(const Subject *p, size_t i) {
    const GraphPoint point = {p->at[STATES], p->at, p->system->parameters, p->system->mode, false};
    Normal normal = {0};
    gradients_find_normal(p->gradients, i, point, &normal);
    double slope[STATES + 1] = {[STATES] = normal.drift};
    for (size_t e = 0; e < normal.entries.count; e++)
        slope[normal.entries.items[e].state] = normal.entries.items[e].value;
    EXPECT_NEAR(gradients_read_g(p->gradients, i, point).value, g_beside(*p, i, 0, 0), 1e-14);
    for (size_t j = 0; j <= STATES; j++)
        EXPECT_NEAR(slope[j], (g_beside(*p, i, j, 1e-6) - g_beside(*p, i, j, -1e-6)) / 2e-6, 1e-8);
}

// The points lie on both sides of the inner switches, which must stay held as they started.
Test(gradient, it_agrees_with_differences_of_each_g) {
    FOR_EACH_OF(rate, "sign(a)", "a^2 + k*b^2 < 1 + sin(k*t)", "floor(exp(a*b)/(2 + c))",
                "(t > 0.5) + (c >= b*t) + (a == cos(c)) + max(a*c, b)",
                "sign(abs(a - 0.1)*b + if(c > 0, t*c, -a))", "mod(a*t, 2 + b) > c") {
        Subject p = subject_of(*rate);
        cr_assert_gt(p.system->switch_count, 0);
        for (int trial = 0; trial < 10; trial++) {
            for (size_t j = 0; j <= STATES; j++)
                p.at[j] = random_between(-1, 1);
            for (size_t i = 0; i < p.system->switch_count; i++)
                expect_differences(&p, i);
        }
    }
}

Test(gradient, a_row_has_only_the_states_that_its_g_reads) {
    const Pattern *pattern = &subject_of("b*sign(a*c - t)").gradients->pattern;
    cr_assert_eq(pattern->row_start[1], 2);
    cr_expect(pattern->column[0] == 0 && pattern->column[1] == 2);
}
