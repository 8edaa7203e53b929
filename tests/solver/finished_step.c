#include "solver/system/finished_step.h"
#include "support/support.h"

#include <gsl/gsl_poly.h>

SUITE(finished_step);

// Past the sizes that have code of their own.
enum { MOST_STATES = 20, MOST_TERMS = MAX_STEP_DEGREE + 1 };

// The step through `values` at `nodes`, by GSL's divided differences. Those go with the products of
// (back - node), and so differ from the terms by the scales and a sign.
static FinishedStep step_through(size_t size, int degree, const double *nodes,
                                 double values[][MOST_TERMS]) {
    FinishedStep step = {.length = 1,
                         .size = size,
                         .degree = degree,
                         .terms = NEW(arena, double, (size * (size_t)(degree + 1)))};
    for (int j = 0; j < degree; j++) {
        step.node[j] = nodes[j];
        step.scale[j] = random_between(0.1, 10);
    }
    for (size_t i = 0; i < size; i++) {
        double differences[MOST_TERMS], factor = 1;
        gsl_poly_dd_init(differences, nodes, values[i], (size_t)degree + 1);
        for (int j = 0; j <= degree; j++) {
            factor *= j > 0 ? -step.scale[j - 1] : 1;
            finished_step_term(&step, j)[i] = differences[j] / factor;
        }
    }
    return step;
}

Test(finished_step, it_reproduces_any_polynomial_of_its_degree_at_every_size) {
    for (size_t size = 1; size <= MOST_STATES; size++) {
        for (int degree = 0; degree <= MAX_STEP_DEGREE; degree++) {
            double nodes[MOST_TERMS], powers[MOST_STATES][MOST_TERMS],
                values[MOST_STATES][MOST_TERMS], y[MOST_STATES + 1];
            for (int j = 0; j <= degree; j++) {
                nodes[j] = (j + random_between(0, 0.5)) / (degree + 0.5);
                for (size_t i = 0; i < size; i++)
                    powers[i][j] = random_between(-1, 1);
            }
            for (int j = 0; j <= degree; j++)
                for (size_t i = 0; i < size; i++)
                    values[i][j] = gsl_poly_eval(powers[i], degree + 1, nodes[j]);
            const FinishedStep step = step_through(size, degree, nodes, values);
            const double back = random_between(0, 1);
            y[size] = 42;
            finished_step_at(&step, back, y);
            for (size_t i = 0; i < size; i++)
                EXPECT_NEAR(y[i], gsl_poly_eval(powers[i], degree + 1, back), 1e-13);
            cr_expect_eq(y[size], 42);
        }
    }
}

// A row at the end of a step must show the state itself, however large the other terms are.
Test(finished_step, at_its_first_node_it_is_exactly_the_first_term) {
    const FinishedStep step = step_through(1, 3, (double[]){0, 0.3, 0.7, 1},
                                           (double[][MOST_TERMS]){{1e-20, 5e8, -3e9, 7}});
    double y;
    finished_step_at(&step, 0, &y);
    cr_expect_eq(y, 1e-20);
}
