#include "support/support.h"

SUITE(many_events);

// Event i of `count` adds i to k at t = i, so y gains i*(t_end - i) from it.
static const char *config_of(const char *before, const char *after, int count, const char *span) {
    Text text = {0};
    text_add(arena, &text,
             FORMAT("equations = `y' = k`; parameters = { k = 0; }; initial = { y = 0; }; %s "
                    "output = { rows = `last`; columns = `y,k`; }; events = (",
                    span));
    for (int i = 1; i <= count; i++)
        text_add(
            arena, &text,
            FORMAT("%s{ %s%d%s; set = `k = k + %d`; }\n", i > 1 ? "," : "", before, i, after, i));
    text_add(arena, &text, ");");
    return text.items;
}

Test(many_events, a_firing_costs_the_same_among_many) {
    const double n = 20000;
    FOR_EACH_OF(trigger, "at = `", "when = `t >= ") {
        Runner *runner = runner_of(config_of(*trigger, "`", (int)n, "t_end = 20000;"));
        EXPECT_NEAR(integrate(runner)[0] / ((n - 1) * n * (n + 1) / 6), 1, 1e-9);
        const Model *model = runner->run.evaluator.model;
        cr_expect_lt(model->prologue.length + model->switching.length, 10);
        cr_expect_eq(runner->run.trajectory.instants.events.conditional.count, 0);
    }
}

// A factor of 1 keeps a condition from being taken for a time.
Test(many_events, alarms_fire_as_their_conditions_would) {
    FOR_EACH_OF(span, "t_start = 3; t_end = 30;", "t_start = 30; t_end = 3;",
                "t_start = 3; t_end = 3;") {
        FOR_EACH_OF(relation, ">", ">=", "<", "<=") {
            const char *before = FORMAT("when = `t %s ", *relation);
            cr_expect_str_eq(
                text_at(run(config_of(before, "`", 40, *span), ""), 0, "k"),
                text_at(run(config_of(FORMAT("when = `1*t %s ", *relation), "`", 40, *span), ""), 0,
                        "k"),
                "%s %s", *span, *relation);
            cr_expect_str_eq(
                text_at(run(config_of("when = `", FORMAT(" %s t`", *relation), 40, *span), ""), 0,
                        "k"),
                text_at(run(config_of("when = `", FORMAT(" %s 1*t`", *relation), 40, *span), ""), 0,
                        "k"),
                "%s %s, reversed", *span, *relation);
        }
    }
}
