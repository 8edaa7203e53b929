#include "solver/schemes/stability.h"
#include "support/support.h"

#include <gsl/gsl_poly.h>

SUITE(bdf_stability);

Test(bdf_stability, the_root_test_agrees_with_gsl_on_bdf3) {
    for (int trial = 0; trial < 500; trial++) {
        const double z = random_between(-5, 1.5), lead = 11. / 6 - z;
        gsl_complex roots[3];
        gsl_poly_complex_solve_cubic(-3 / lead, 1.5 / lead, -1. / 3 / lead, &roots[0], &roots[1],
                                     &roots[2]);
        double radius = 0;
        for (int i = 0; i < 3; i++)
            radius = larger(radius, hypot(roots[i].dat[0], roots[i].dat[1]));
        cr_assert(bdf_roots_within(3, z, 0, 1.001 * radius) &&
                  !bdf_roots_within(3, z, 0, 0.999 * radius));
    }
    // The wedge of BDF5 is 51.84 degrees.
    bool inside = true, outside = true;
    for (int i = 1; i < 200; i++) {
        inside &=
            bdf_roots_within(5, -0.05 * i * cos(51 * PI / 180), 0.05 * i * sin(51 * PI / 180), 1);
        outside &=
            bdf_roots_within(5, -0.05 * i * cos(53 * PI / 180), 0.05 * i * sin(53 * PI / 180), 1);
    }
    cr_expect(inside && !outside);
}
