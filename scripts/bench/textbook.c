// The baseline: backward Euler and the filter on Lorenz, with GSL's LU in every Newton iteration.
// Usage: textbook STEP STEPS RUNS. With several runs, r goes from 10 to 30.
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double sigma = 12, b = 6;

static void backward_euler(double r, double k, const double old[3], double y[3]) {
    size_t order[3];
    gsl_permutation rows = {3, order};
    for (int iteration = 0; iteration < 20; iteration++) {
        const double f[] = {sigma * (y[1] - y[0]), r * y[0] - y[1] - y[0] * y[2],
                            y[0] * y[1] - b * y[2]};
        double m[] = {1 + k * sigma, -k * sigma, 0,         k * (y[2] - r), 1 + k,
                      k * y[0],      -k * y[1],  -k * y[0], 1 + k * b};
        double x[3], change = 0, size = 0;
        for (int i = 0; i < 3; i++)
            x[i] = old[i] + k * f[i] - y[i];
        gsl_matrix_view matrix = gsl_matrix_view_array(m, 3, 3);
        gsl_vector_view vector = gsl_vector_view_array(x, 3);
        int sign;
        gsl_linalg_LU_decomp(&matrix.matrix, &rows, &sign);
        gsl_linalg_LU_svx(&matrix.matrix, &rows, &vector.vector);
        for (int i = 0; i < 3; i++) {
            y[i] += x[i];
            change += fabs(x[i]);
            size += fabs(y[i]);
        }
        if (change <= 1e-10 * size)
            return;
    }
}

static double integrate(double r, double k, long steps) {
    double y[] = {-10, -10, 25}, before[] = {-10, -10, 25};
    for (long step = 0; step < steps; step++) {
        double next[3];
        for (int i = 0; i < 3; i++)
            next[i] = 2 * y[i] - before[i];
        backward_euler(r, k, y, next);
        for (int i = 0; i < 3; i++) {
            next[i] -= step > 0 ? (next[i] - 2 * y[i] + before[i]) / 3 : 0;
            before[i] = y[i];
            y[i] = next[i];
        }
    }
    return y[0];
}

int main(int argc, char **argv) {
    if (argc != 4)
        return 2;
    const long steps = strtol(argv[2], NULL, 10), runs = strtol(argv[3], NULL, 10);
    double x = 0;
    for (long run = 0; run < runs; run++)
        x = integrate(runs > 1 ? 10 + 20 * (double)run / (double)(runs - 1) : 12,
                      strtod(argv[1], NULL), steps);
    printf("%.12g\n", x);
    return 0;
}
