#include "solver/sliding/field.h"
#include "solver/newton/matrix.h"
#include "solver/switches/margins.h"
#include "solver/workspace/solver_code.h"
#include "support/support.h"

SUITE(field);

enum { MOST_STATES = 4 };

// Each starts on its surfaces at t = 0 with some force across them, and so slides from the first.
typedef struct {
    const char *equations, *initial;
    size_t surfaces;
    const char *keys;
} Slider;

static const Slider
    block = {"v' = t + x/2 - 2*sign(v); x' = v + 3*(v > 0)", "v = 0; x = 0.1;", 1, ""},
    belt = {"v' = x*v - 3*sign(v - sin(t)); x' = sign(v - sin(t)) - x^3", "* = 0;", 1, ""},
    circle = {"s = sign(x^2 + y^2 - 1); x' = x/2 - y - s*x; y' = y/2 + x - s*y", "x = 1; y = 0;", 1,
              ""},
    wobbling = {"s = sign(x^2 + (2 + sin(t))*y^2 - exp(t/4)); x' = t*y - s*(2 + y); y' = x - s*y",
                "x = 1; y = 0;", 1, ""},
    two_planes =
        {"u' = t + w - 3*sign(u) + sign(v); v' = w + sign(u)/2 - 2*sign(v); w' = sign(u) - w",
         "w = 0.1; * = 0;", 2, ""},
    two_curved = {"a = sign(u - w^2 - t*w); b = sign(v + sin(u + t)); u' = v*w - 4*a + b;"
                  "v' = cos(w) + a*w - 5*b; w' = 1 - w^2 + a/3",
                  "* = 0;", 2, ""},
    unknown_in_rate = {"v' = z - 3*sign(v - x^2); x' = cos(z); z: sinh(z) = x + v + t", "* = 0;", 1,
                       ""},
    switch_in_constraint = {"v' = t + sin(x) - z; x' = z - x; z: 2*z = 6*sign(v) + x",
                            "x = 0.1; * = 0;", 1, ""},
    unknown_in_g = {"v' = x^2 - 3*sign(z); x' = cos(v); z: 2*z = v - x - t", "* = 0;", 1, ""},
    on_a_bound = {"v' = 1 + x - 3*sign(v + h); x' = v*x + sign(v + h); h' = x - 5 + sign(v + h)",
                  "* = 0;", 1, "nonnegative = `h`;"};

static Workspace *workspace_of(Slider slider) {
    Runner *runner =
        runner_of(FORMAT("equations = `%s`; initial = { %s }; t_end = 1; method = `rodas5p`; %s",
                         slider.equations, slider.initial, slider.keys));
    Workspace *w = &runner->run.trajectory.stepper.workspace;
    cr_assert_eq(w->field.surfaces.list.count, slider.surfaces, "%s", slider.equations);
    return w;
}

static const double *rates_at(Workspace *w, double t, const double *y) {
    memcpy(w->system->y, y, w->system->size * sizeof *y);
    field_evaluate(&w->field, t);
    return w->system->f;
}

static double weight_of(const Workspace *w, size_t surface) {
    return w->field.surfaces.list.items[surface].weight;
}

Test(field, a_stuck_block_has_exactly_no_speed_and_other_rates_share_its_mixture) {
    Workspace *w = workspace_of(block);
    for (int i = 0; i < 20; i++) {
        const double t = random_between(-1, 1), x = random_between(-1, 1), force = t + x / 2,
                     above = (force + 2) / 4, *f = rates_at(w, t, (double[]){0, x});
        cr_expect_eq(f[0], 0);
        EXPECT_NEAR(f[1], 3 * above, 2e-15);
        EXPECT_NEAR(weight_of(w, 0), above, 1e-15);
        const SideSpeeds speeds = side_speeds(w->field.surfaces.list.items, 1);
        EXPECT_NEAR(speeds.below, force + 2, 2e-15);
        EXPECT_NEAR(speeds.above, force - 2, 2e-15);
    }
}

Test(field, it_follows_a_moving_surface_and_a_curved_one) {
    Workspace *moving = workspace_of(belt), *curved = workspace_of(circle);
    for (int i = 0; i < 20; i++) {
        const double t = random_between(-3, 3), x = random_between(-1, 1),
                     *f = rates_at(moving, t, (double[]){sin(t), x});
        EXPECT_NEAR(f[0], cos(t), 1e-15);
        EXPECT_NEAR(f[1], (x * sin(t) - cos(t)) / 3 - x * x * x, 2e-15);
        f = rates_at(curved, 0, (double[]){cos(t), sin(t)});
        EXPECT_NEAR(f[0], -sin(t), 2e-15);
        EXPECT_NEAR(f[1], cos(t), 2e-15);
        EXPECT_NEAR(weight_of(curved, 0), 0.75, 1e-15);
    }
}

Test(field, coupled_surfaces_get_the_weights_that_hold_both) {
    Workspace *w = workspace_of(two_planes);
    for (int i = 0; i < 20; i++) {
        // The means of the two signs, by Cramer's rule.
        const double t = random_between(-1, 1), z = random_between(-1, 1),
                     a = (2 * t + 3 * z) / 5.5, b = (t / 2 + 3.5 * z) / 5.5,
                     *f = rates_at(w, t, (double[]){0, 0, z});
        cr_expect(f[0] == 0 && f[1] == 0);
        EXPECT_NEAR(f[2], a - z, 2e-15);
        EXPECT_NEAR(weight_of(w, 0), (a + 1) / 2, 1e-15);
        EXPECT_NEAR(weight_of(w, 1), (b + 1) / 2, 1e-15);
    }
}

Test(field, a_switch_acts_through_an_unknown_and_a_g_moves_with_one) {
    const double t = 0.3, x = 0.4, z = t + sin(x);
    Workspace *w = workspace_of(switch_in_constraint);
    const double *f = rates_at(w, t, (double[]){0, x, z});
    EXPECT_NEAR(f[0], 0, 1e-15);
    EXPECT_NEAR(f[2], 0, 2e-15);
    EXPECT_NEAR(weight_of(w, 0), ((2 * z - x) / 6 + 1) / 2, 1e-15);
    f = rates_at(workspace_of(unknown_in_g), t, (double[]){x + t, x, 0});
    EXPECT_NEAR(f[0], cos(x + t) + 1, 2e-15);
}

Test(field, a_state_that_slides_along_zero_does_not_help_to_hold_a_surface) {
    const double x = 0.4, *f = rates_at(workspace_of(on_a_bound), 0, (double[]){0, x, 0});
    EXPECT_NEAR(f[0], 0, 1e-15);
    EXPECT_NEAR(f[1], (1 + x) / 3, 1e-15);
    cr_expect_eq(f[2], 0);
}

Test(field, projection_is_exact_on_a_plane_and_leaves_a_point_on_it_alone) {
    Field *field = &workspace_of(block)->field;
    double y[] = {1e-3, 0.5};
    cr_expect(field_project(field, 0, y));
    // The jump is (-4, 3).
    cr_expect_eq(y[0], 0);
    EXPECT_NEAR(y[1], 0.5 + 0.75e-3, 2e-16);
    cr_expect(!field_project(field, 0, y));
}

Test(field, projection_on_a_circle_is_a_step_of_herons_rule_along_the_radius) {
    Field *field = &workspace_of(circle)->field;
    for (int i = 0; i < 20; i++) {
        const double angle = random_between(-3, 3), r = random_between(0.99, 1.01);
        double y[] = {r * cos(angle), r * sin(angle)};
        cr_expect(field_project(field, 0, y));
        EXPECT_NEAR(hypot(y[0], y[1]), (r + 1 / r) / 2, 1e-15);
        EXPECT_NEAR(atan2(y[1], y[0]), angle, 1e-15);
    }
}

Test(field, projection_keeps_the_momentum_of_two_blocks_that_stick_together) {
    const Slider pair = {"F = 4*sign(u - v); u' = 1 - F; v' = F/3", "* = 0;", 1, ""};
    double y[] = {1.4, 1};
    field_project(&workspace_of(pair)->field, 0, y);
    EXPECT_NEAR(y[0], 1.1, 1e-15);
    EXPECT_NEAR(y[1], 1.1, 1e-15);
}

Test(field, the_motion_is_unique_until_two_signs_multiply_or_hold_the_same_thing) {
    FOR_EACH_OF(equations, "u' = 0.1 - sign(u); v' = 0.2 - sign(v); w' = t*sign(u)*sign(v)",
                "u' = 0.1 - sign(u) - t*sign(v); v' = 0.1 - t*sign(u) - sign(v); w' = 1") {
        Workspace *w = workspace_of((Slider){*equations, "* = 0;", 2, ""});
        const double y[] = {0, 0, 0};
        cr_expect(field_is_unique(&w->field, 0, y, true), "%s", *equations);
        cr_expect(!field_is_unique(&w->field, 1, y, true), "%s", *equations);
    }
}

// The field's derivative along (dt, dy), by a central difference.
static void find_slope(Workspace *w, double t, const double *y, double dt, const double *dy,
                       double *slope) {
    const size_t n = w->system->size;
    const double h = 1e-5;
    memset(slope, 0, n * sizeof *slope);
    for (int side = -1; side <= 1; side += 2) {
        double moved[MOST_STATES];
        for (size_t i = 0; i < n; i++)
            moved[i] = y[i] + side * h * dy[i];
        const double *f = rates_at(w, t + side * h * dt, moved);
        for (size_t i = 0; i < n; i++)
            slope[i] += side * f[i] / (2 * h);
    }
}

// Near the start, where each surface has a pull. The field is smooth off the surfaces too.
static double draw_point(const Workspace *w, const double *start, double *y) {
    for (size_t i = 0; i < w->system->size; i++)
        y[i] = start[i] + random_between(-0.3, 0.3);
    return random_between(0, 0.5);
}

static void expect_inverse(Slider slider) {
    Workspace *w = workspace_of(slider);
    const size_t n = w->system->size;
    double start[MOST_STATES], y[MOST_STATES] = {0}, wanted[MOST_STATES] = {0},
                               x[MOST_STATES] = {0};
    memcpy(start, w->system->y, n * sizeof *y);
    NewtonMatrix *matrix = NEW(arena, NewtonMatrix, 1);
    newton_matrix_create(arena, matrix, w);
    newton_matrix_start(matrix);
    for (int trial = 0; trial < 10; trial++) {
        const double t = draw_point(w, start, y), gamma = random_between(0.01, 0.2);
        for (size_t i = 0; i < n; i++)
            wanted[i] = random_between(-1, 1);
        find_slope(w, t, y, 0, wanted, x);
        for (size_t i = 0; i < n; i++)
            x[i] = row_is_algebraic(&w->system->pattern, i) ? -x[i] : wanted[i] - gamma * x[i];
        rates_at(w, t, y);
        newton_matrix_differentiate(matrix, t, gamma);
        cr_assert(newton_matrix_factor(matrix, t, gamma));
        newton_matrix_solve(matrix, x);
        for (size_t i = 0; i < n; i++)
            cr_expect(fabs(x[i] - wanted[i]) < 1e-8, "%s: %zu is out by %g", slider.equations, i,
                      x[i] - wanted[i]);
    }
}

Test(field, the_newton_matrix_is_that_of_the_sliding_field_on_one_surface) {
    expect_inverse(block);
    expect_inverse(belt);
    expect_inverse(circle);
    expect_inverse(wobbling);
}

Test(field, the_newton_matrix_is_that_of_the_sliding_field_on_several_surfaces) {
    expect_inverse(two_planes);
    expect_inverse(two_curved);
    expect_inverse(on_a_bound);
}

Test(field, the_newton_matrix_is_that_of_the_sliding_field_with_an_algebraic_equation) {
    expect_inverse(unknown_in_rate);
    expect_inverse(switch_in_constraint);
    expect_inverse(unknown_in_g);
}

Test(field, the_slope_in_time_is_that_of_the_sliding_field) {
    const Slider sliders[] = {block, belt, wobbling, two_planes, two_curved, switch_in_constraint};
    for (const Slider *slider = sliders; slider < sliders + COUNT_OF(sliders); slider++) {
        Workspace *w = workspace_of(*slider);
        const Program *program = w->settings->code->system.time_slope;
        cr_assert(program, "%s", slider->equations);
        double y[MOST_STATES] = {0}, wanted[MOST_STATES] = {0};
        const double t = draw_point(w, w->system->y, y);
        find_slope(w, t, y, 1, (double[MOST_STATES]){0}, wanted);
        rates_at(w, t, y);
        field_differentiate(&w->field, t, 0.01);
        field_find_time_slope(&w->field, t);
        for (size_t i = 0; i < w->system->size; i++)
            EXPECT_NEAR(w->system->registers->values[program->results + i], wanted[i], 1e-8);
    }
}
