// CVODE on the two large problems, with compiled right-hand sides and exact Jacobians.
// Usage: large_cvode brusselator|plate N RTOL
// Prints the final states as one CSV row in befint's order, and the seconds on standard error.
#include "base/numeric.h"
#include "base/stopwatch.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_klu.h>

typedef sunindextype Index;

static Index N;

// The two fields are interleaved, which makes the band narrow.
static int brusselator(double t, N_Vector state, N_Vector rate, void *context) {
    (void)t, (void)context;
    const double *y = NV_DATA_S(state), c = 0.02 * (double)(N + 1) * (double)(N + 1);
    double *f = NV_DATA_S(rate);
    for (Index i = 0; i < 2 * N; i += 2) {
        const bool first = i == 0, last = i == 2 * N - 2;
        const double u = y[i], v = y[i + 1];
        f[i] = 1 + u * u * v - 4 * u + c * ((first ? 1 : y[i - 2]) - 2 * u + (last ? 1 : y[i + 2]));
        f[i + 1] = 3 * u - u * u * v + c * ((first ? 3 : y[i - 1]) - 2 * v + (last ? 3 : y[i + 3]));
    }
    return 0;
}

static int brusselator_jacobian(double t, N_Vector state, N_Vector f, SUNMatrix J, void *context,
                                N_Vector a, N_Vector b, N_Vector d) {
    (void)t, (void)f, (void)context, (void)a, (void)b, (void)d;
    const double *y = NV_DATA_S(state), c = 0.02 * (double)(N + 1) * (double)(N + 1);
    for (Index i = 0; i < 2 * N; i += 2) {
        const double u = y[i], v = y[i + 1];
        SM_ELEMENT_B(J, i, i) = 2 * u * v - 4 - 2 * c;
        SM_ELEMENT_B(J, i, i + 1) = u * u;
        SM_ELEMENT_B(J, i + 1, i) = 3 - 2 * u * v;
        SM_ELEMENT_B(J, i + 1, i + 1) = -u * u - 2 * c;
        for (Index j = i; i > 0 && j <= i + 1; j++)
            SM_ELEMENT_B(J, j, j - 2) = SM_ELEMENT_B(J, j - 2, j) = c;
    }
    return 0;
}

static int plate(double t, N_Vector state, N_Vector rate, void *context) {
    (void)t, (void)context;
    const double *w = NV_DATA_S(state), c = (double)(N + 1) * (double)(N + 1);
    for (Index i = 0, p = 0; i < N; i++)
        for (Index j = 0; j < N; j++, p++)
            NV_DATA_S(rate)
    [p] = c * ((i > 0 ? w[p - N] : 0) + (i < N - 1 ? w[p + N] : 0) + (j > 0 ? w[p - 1] : 0) +
               (j < N - 1 ? w[p + 1] : 0) - 4 * w[p]);
    return 0;
}

static int plate_jacobian(double t, N_Vector w, N_Vector f, SUNMatrix J, void *context, N_Vector a,
                          N_Vector b, N_Vector d) {
    (void)t, (void)w, (void)f, (void)context, (void)a, (void)b, (void)d;
    const double c = (double)(N + 1) * (double)(N + 1);
    Index count = 0;
    for (Index p = 0; p < N * N; p++) {
        const Index rows[] = {p - N, p % N > 0 ? p - 1 : -1, p, p % N < N - 1 ? p + 1 : -1, p + N};
        SM_INDEXPTRS_S(J)[p] = count;
        for (int k = 0; k < 5; k++) {
            if (rows[k] >= 0 && rows[k] < N * N) {
                SM_INDEXVALS_S(J)[count] = rows[k];
                SM_DATA_S(J)[count++] = rows[k] == p ? -4 * c : c;
            }
        }
    }
    SM_INDEXPTRS_S(J)[N * N] = count;
    return 0;
}

static double initial_value(bool is_plate, Index p) {
    const Index row = p / N, column = p % N, cell = p / 2;
    const double angle = PI / (double)(N + 1);
    if (is_plate)
        return sin(angle * (double)(row + 1)) * sin(angle * (double)(column + 1));
    return p % 2 ? 3 : 1 + sin(2 * angle * (double)(cell + 1));
}

int main(int argc, char **argv) {
    if (argc != 4)
        return 2;
    const bool is_plate = strcmp(argv[1], "plate") == 0;
    N = (Index)strtol(argv[2], NULL, 10);
    const Index n = is_plate ? N * N : 2 * N;
    SUNContext context;
    SUNContext_Create(NULL, &context);
    N_Vector y = N_VNew_Serial(n, context);
    for (Index p = 0; p < n; p++)
        NV_DATA_S(y)[p] = initial_value(is_plate, p);
    SUNMatrix J =
        is_plate ? SUNSparseMatrix(n, n, 5 * n, CSC_MAT, context) : SUNBandMatrix(n, 2, 2, context);
    void *cvode = CVodeCreate(CV_BDF, context);
    CVodeInit(cvode, is_plate ? plate : brusselator, 0, y);
    CVodeSStolerances(cvode, strtod(argv[3], NULL), 1e-9);
    CVodeSetLinearSolver(cvode, (is_plate ? SUNLinSol_KLU : SUNLinSol_Band)(y, J, context), J);
    CVodeSetJacFn(cvode, is_plate ? plate_jacobian : brusselator_jacobian);
    CVodeSetMaxNumSteps(cvode, 100000);

    const double start = seconds_now();
    const int status = CVode(cvode, is_plate ? 0.05 : 10, y, &(double){0}, CV_NORMAL);
    fprintf(stderr, "{\"seconds\": %.6f}\n", seconds_now() - start);
    for (Index p = 0; p < n; p++)
        printf("%.17g%c", NV_DATA_S(y)[is_plate ? p : p % N * 2 + p / N], p + 1 < n ? ',' : '\n');
    return status < 0;
}
