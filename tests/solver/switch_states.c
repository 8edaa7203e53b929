#include "solver/switches/slide.h"
#include "support/support.h"

SUITE(switch_states);

#define STEP 0.1
#define NUDGE 1e-4
// How far past its root the scan leaves a g.
#define HAIR 1e-17

// Free of the switch in its rate for |t| > 2.
#define BLOCK "v' = t - 2*sign(v)"

static Trajectory *trajectory_of(const char *equations, const char *initial, const char *keys) {
    return &runner_of(FORMAT("equations = `%s`; initial = { %s }; t_end = 10; %s", equations,
                             initial, keys))
                ->run.trajectory;
}

static Switches *switches_of(const char *equations, const char *initial) {
    return &trajectory_of(equations, initial, "")->instants.switches;
}

// What an instant without events does.
static SlideResult meet(Switches *switches, double t, double *y) {
    switches_arrive(switches, t, y, STEP);
    return slide_settle(switches, t, y, switches->workspace->direction * NUDGE);
}

// A letter for each switch. The tallies must agree with them.
static const char *states(const Switches *switches) {
    char *letters = NEW(arena, char, switches->system->switch_count + 1);
    size_t tally[SWITCH_STATES] = {0};
    for (size_t i = 0; i < switches->system->switch_count; i++) {
        letters[i] = "HSLRD"[switches->record[i].state];
        tally[switches->record[i].state]++;
    }
    cr_expect_arr_eq(switches->in_state, tally, sizeof tally);
    return letters;
}

// Of the first state.
static double rate_at(const Switches *switches, double t, const double *y) {
    System *system = switches->system;
    memcpy(system->y, y, system->size * sizeof *y);
    field_evaluate(&switches->workspace->field, t);
    return system->f[0];
}

Test(switch_states, a_held_switch_keeps_its_branch_until_the_solution_arrives) {
    Switches *s = switches_of(BLOCK, "v = 1;");
    cr_expect_eq(rate_at(s, 0, (double[]){-1}), -2);
    cr_expect(!switches_arrive(s, 0, (double[]){HAIR}, STEP).changes_f);
    cr_expect(switches_arrive(s, 0, (double[]){-HAIR}, STEP).changes_f);
    cr_expect_eq(rate_at(s, 0, (double[]){1}), 2);
    cr_expect_str_eq(states(s), "H");
}

Test(switch_states, a_block_stops_only_where_friction_can_hold_it) {
    for (int i = 0; i < 40; i++) {
        const double t = random_between(-4, 2);
        double v = -HAIR;
        Switches *s = switches_of(BLOCK, "v = 1;");
        const bool sticks = t > -2;
        cr_expect_eq(meet(s, t, &v), sticks ? SLIDE_SETTLED : SLIDE_NOTHING);
        cr_expect_str_eq(states(s), sticks ? "S" : "H");
        cr_expect_eq(v, sticks ? 0 : -HAIR);
        cr_expect_eq(rate_at(s, t, &v), sticks ? 0 : t + 2);
    }
}

Test(switch_states, it_slides_up_to_the_limit_and_then_leaves_for_one_step) {
    for (int side = -1; side <= 1; side += 2) {
        Switches *s = switches_of(FORMAT("v' = %d*t - 2*sign(v)", side), "v = 0;");
        double v = 0;
        meet(s, 2, &v);
        cr_expect_str_eq(states(s), "S");
        cr_expect_eq(meet(s, 2.5, &v), SLIDE_SETTLED);
        cr_expect_str_eq(states(s), "L");
        cr_expect_eq(rate_at(s, 2.5, &v), side * 0.5);
        cr_expect(!switch_has_left(s, 0, -side));
        cr_expect(!switches_finish_leaving(s, 2.6, (double[]){side * 0.055}));
        cr_expect_str_eq(states(s), "H");
        cr_expect(switch_has_left(s, 0, -side));
    }
}

Test(switch_states, one_that_has_left_has_come_back_only_if_it_is_past_the_root) {
    for (int is_past = 0; is_past <= 1; is_past++) {
        Switches *s = switches_of("v' = t - 4*(v > 0)", "v = 0;");
        meet(s, 1, (double[]){0});
        meet(s, 5, (double[]){0});
        cr_assert_str_eq(states(s), "L");
        cr_expect_eq(switches_finish_leaving(s, 5.1, (double[]){is_past * -1e-9}), is_past);
    }
}

Test(switch_states, a_jump_off_the_surface_ends_the_sliding) {
    Switches *s = switches_of(BLOCK, "v = 0;");
    meet(s, 1, (double[]){0});
    switches_settle(s, 1, (double[]){0});
    cr_expect_str_eq(states(s), "S");
    switches_settle(s, 1, (double[]){-0.5});
    cr_expect_str_eq(states(s), "H");
    cr_expect_eq(rate_at(s, 1, (double[]){-0.5}), 3);
}

Test(switch_states, what_attracts_forward_in_time_does_not_backward) {
    cr_expect_str_eq(
        states(&trajectory_of("v' = 1 + 2*sign(v)", "v = 0;", "t_start = 20;")->instants.switches),
        "S");
    cr_expect_str_eq(states(switches_of("v' = 1 + 2*sign(v)", "v = 0;")), "H");
}

Test(switch_states, all_spellings_of_a_surface_slide_and_leave_together) {
    Switches *s = switches_of("v' = t - (v > 0) + (3*v < 0) + sign(-v)", "v = 1;");
    double v = -HAIR;
    meet(s, 1, &v);
    cr_expect_str_eq(states(s), "SSS");
    meet(s, 3, &v);
    cr_expect_str_eq(states(s), "LLL");
    cr_expect_eq(rate_at(s, 3, &v), 1);
}

// Holding u takes a force of t/4, which falls on v as well. So v breaks away at 1.6, and not at 2.
Test(switch_states, whether_one_slides_depends_on_the_force_that_holds_another) {
    Switches *s = switches_of("v' = t - 2*sign(v) + sign(u); u' = t/4 - sign(u)", "* = 0;");
    double y[] = {0, 0};
    meet(s, 1.59, y);
    cr_expect_str_eq(states(s), "SS");
    meet(s, 1.61, y);
    cr_expect_str_eq(states(s), "LS");
    EXPECT_NEAR(rate_at(s, 1.61, y), 1.25 * 1.61 - 2, 1e-15);
}

Test(switch_states, sides_that_both_turn_to_lead_away_are_ambiguous) {
    Switches *s = switches_of("v' = (t - 1)*sign(v)", "v = 1;");
    double v = -HAIR;
    cr_expect_eq(meet(s, 0.5, &v), SLIDE_SETTLED);
    cr_expect_eq(meet(s, 1.5, &v), SLIDE_AMBIGUOUS);
}

Test(switch_states, a_kink_is_released_within_the_tolerance_of_its_corner_and_held_outside) {
    Switches *s =
        &trajectory_of("c' = max(c, 0) + (c > 0)", "c = 1;", "atol = 1e-8;")->instants.switches;
    switches_release_noise(s, 1, (double[]){1e-7});
    cr_expect_str_eq(states(s), "HH");
    switches_release_noise(s, 1, (double[]){1e-9});
    cr_expect_str_eq(states(s), "RH");
    cr_expect(rate_at(s, 1, (double[]){3}) == 4 && rate_at(s, 1, (double[]){-3}) == 1);
    switches_reclaim(s, 2, (double[]){-1e-9});
    cr_expect_str_eq(states(s), "RH");
    switches_reclaim(s, 2, (double[]){-1e-7});
    cr_expect_str_eq(states(s), "HH");
    cr_expect_eq(rate_at(s, 2, (double[]){3}), 1);
}

static bool gate_absorbs(Trajectory *trajectory, double t, const double *y) {
    Instants *instants = &trajectory->instants;
    cr_assert(switches_arrive(&instants->switches, t, y, STEP).changes_f);
    return gates_absorb_change(&instants->gates, &instants->switches,
                               &trajectory->stepper.guards.formulas);
}

Test(switch_states, one_behind_a_shut_gate_is_dormant_until_the_gate_opens) {
    Trajectory *trajectory = trajectory_of("z' = (t > 5)*(y > 1); y' = 1", "* = 0;", "");
    Switches *s = &trajectory->instants.switches;
    const double low[] = {0, 0.5}, high[] = {0, 1.5};
    cr_expect(gate_absorbs(trajectory, 1, high));
    cr_expect_str_eq(states(s), "HD");
    cr_expect(!gate_absorbs(trajectory, 6, high));
    switches_wake(s, 6, high);
    cr_expect_str_eq(states(s), "HH");
    cr_expect_eq(rate_at(s, 6, low), 1);
    cr_expect(!gate_absorbs(trajectory, 7, low));
    cr_expect_str_eq(states(s), "HH");
}

Test(switch_states, hysteresis_moves_the_root_by_no_more_than_it_must) {
    FOR_EACH_OF(equations, "y' = y < 0", "y' = y <= 0", "y' = sign(y)") {
        for (int side = -1; side <= 1; side += 2) {
            Switches *s = switches_of(*equations, FORMAT("y = %d;", side));
            const double astray = -side * 1e-15;
            cr_expect(switch_has_left(s, 0, astray));
            switch_count_as(&s->record[0], astray, side);
            cr_expect(!switch_has_left(s, 0, astray));
            cr_expect(switch_has_left(s, 0, astray * (1 + 1e-14)));
        }
    }
}

// Takes y back and forth across zero, `gap` apart. Returns the change at which that is called
// chatter, or 0.
static int chatters_at(Switches *s, double gap) {
    for (int i = 1; i <= 100; i++)
        if (switches_arrive(s, 1 + i * gap, (double[]){i % 2 ? -HAIR : HAIR}, STEP).chattering == 0)
            return i;
    return 0;
}

Test(switch_states, only_many_changes_with_no_time_between_them_are_chatter) {
    const int change = chatters_at(switches_of("y' = sign(y)", "y = 1;"), 1e-12);
    cr_expect(change > 10 && change < 30, "%d", change);
    cr_expect_eq(chatters_at(switches_of("y' = sign(y)", "y = 1;"), 1e-7), 0);
}

Test(switch_states, a_kink_or_a_harmless_jump_that_chatters_is_released) {
    FOR_EACH_OF(equations, "y' = abs(y)", "y' = 1e-20*sign(y)") {
        Switches *s = switches_of(*equations, "y = 1;");
        cr_expect_eq(chatters_at(s, 1e-12), 0);
        cr_expect_str_eq(states(s), "R");
    }
}
