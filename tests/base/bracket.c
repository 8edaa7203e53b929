#include "base/bracket.h"
#include "support/support.h"

SUITE(bracket);

// Of the distance from the root. Each keeps its sign.
typedef double Profile(double);

static double line(double d) {
    return d;
}
static double cube(double d) {
    return d * d * d;
}
static double steep(double d) {
    return expm1(20 * d);
}
static double cliff(double d) {
    return d < 0 ? -1e-300 : 1;
}
static double no_value(double d) {
    return d * NAN;
}
// As rounding makes it: zero on the whole of the stair before the root.
static double stairs(double d) {
    return ldexp(floor(ldexp(d, 44)) + 1, -44);
}

// Returns the number of evaluations.
static int narrow(Bracket *b, Profile *shape, double root) {
    int count = 0;
    for (double x; bracket_next(b, fabs(shape(b->before - root)), fabs(shape(b->after - root)), &x);
         count++) {
        cr_assert(b->before < x && x < b->after);
        bracket_narrow(b, x, x >= root);
    }
    return count;
}

// Over roots all across (1, 2), each of which must end up between neighbouring doubles.
static int most_evaluations(Profile *shape) {
    int most = 0;
    for (int i = 0; i < 200; i++) {
        const double root = random_between(1, 2);
        Bracket b = bracket_create(1, 2, 0);
        const int count = narrow(&b, shape, root);
        cr_assert(b.after == root && b.before == nextafter(root, 0), "%a", root);
        most = count > most ? count : most;
    }
    return most;
}

// Halving alone takes one for each bit.
enum { BY_HALVING = DBL_MANT_DIG - 1 };

Test(bracket, a_simple_root_takes_far_fewer_evaluations_than_halving) {
    cr_expect_leq(most_evaluations(line), 4);
    cr_expect_leq(most_evaluations(expm1), BY_HALVING / 4);
}

Test(bracket, without_distances_it_halves) {
    cr_expect_eq(most_evaluations(no_value), BY_HALVING);
}

Test(bracket, it_does_not_creep_along_a_stair) {
    cr_expect_leq(most_evaluations(stairs), BY_HALVING / 2);
}

Test(bracket, a_misleading_secant_still_ends_on_the_root) {
    cr_expect_leq(most_evaluations(steep), BY_HALVING);
    cr_expect_leq(most_evaluations(cliff), 3 * BY_HALVING);
    // At a triple root the secant gains next to nothing, and the forced halvings do the work.
    cr_expect_leq(most_evaluations(cube), 7 * BY_HALVING);
}

Test(bracket, it_stops_at_the_resolution) {
    for (int bits = 1; bits < 50; bits++) {
        const double root = random_between(-3, -2), resolution = ldexp(1, -bits);
        Bracket halved = bracket_create(-3, -2, resolution), b = halved;
        cr_expect_eq(narrow(&halved, no_value, root), bits);
        narrow(&b, cube, root);
        cr_expect(b.before < root && root <= b.after && b.after - b.before <= resolution);
    }
}

static double cosine_less(const void *level, double x) {
    return cos(x) - *(const double *)level;
}

Test(bracket, it_solves_a_falling_and_a_rising_function) {
    for (int i = 0; i < 100; i++) {
        const double c = random_between(-0.9, 0.9);
        EXPECT_NEAR(bracket_solve(bracket_create(0, PI, 0), 1 - c, -1 - c, cosine_less, &c),
                    acos(c), 4 * DBL_EPSILON);
        EXPECT_NEAR(bracket_solve(bracket_create(-PI, 0, 1e-6), -1 - c, 1 - c, cosine_less, &c),
                    -acos(c), 0.5e-6);
    }
}
