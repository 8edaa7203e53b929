#include "peers.h"

#include <cvode/cvode.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>

enum { MAX_STEPS = 200000 };

typedef struct {
    const Task *task;
    SUNContext context;
    N_Vector y;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    void *memory;
} Cvode;

static int cvode_rhs(double t, N_Vector y, N_Vector f, void *context) {
    (void)t;
    const Task *task = context;
    task->problem->rhs(NV_DATA_S(y), NV_DATA_S(f), task->k1);
    return 0;
}

static int cvode_jacobian(double t, N_Vector y, N_Vector f, SUNMatrix J, void *context, N_Vector a,
                          N_Vector b, N_Vector c) {
    (void)t, (void)f, (void)a, (void)b, (void)c;
    const Task *task = context;
    task->problem->jacobian(NV_DATA_S(y), SM_DATA_D(J), 1, task->problem->size, task->k1);
    return 0;
}

static void *cvode_create(Task *task) {
    const sunindextype n = (sunindextype)task->problem->size;
    Cvode *c = calloc(1, sizeof *c);
    if (!c)
        abort();
    c->task = task;
    SUNContext_Create(NULL, &c->context);
    c->y = N_VNew_Serial(n, c->context);
    N_VConst(0, c->y);
    c->matrix = SUNDenseMatrix(n, n, c->context);
    c->linear = SUNLinSol_Dense(c->y, c->matrix, c->context);
    c->memory = CVodeCreate(CV_BDF, c->context);
    CVodeInit(c->memory, cvode_rhs, 0, c->y);
    CVodeSetUserData(c->memory, task);
    CVodeSStolerances(c->memory, task->rtol, task->atol);
    CVodeSetLinearSolver(c->memory, c->linear, c->matrix);
    CVodeSetJacFn(c->memory, cvode_jacobian);
    CVodeSetMaxNumSteps(c->memory, MAX_STEPS);
    CVodeSetErrFile(c->memory, NULL);
    return c;
}

static bool cvode_solve(void *solver, double *y) {
    const Cvode *c = solver;
    const size_t bytes = c->task->problem->size * sizeof *y;
    memcpy(NV_DATA_S(c->y), c->task->initial, bytes);
    CVodeReInit(c->memory, 0, c->y);
    const int status = CVode(c->memory, c->task->t_end, c->y, &(double){0}, CV_NORMAL);
    memcpy(y, NV_DATA_S(c->y), bytes);
    return status >= 0;
}

static void cvode_destroy(void *solver) {
    Cvode *c = solver;
    CVodeFree(&c->memory);
    SUNLinSolFree(c->linear);
    SUNMatDestroy(c->matrix);
    N_VDestroy(c->y);
    SUNContext_Free(&c->context);
    free(c);
}

const Peer cvode_peer = {"cvode", cvode_create, cvode_solve, cvode_destroy};

#define MSBDF_FIRST_STEP 1e-6

typedef struct {
    gsl_odeiv2_system system;
    gsl_odeiv2_driver *driver;
} Msbdf;

static int msbdf_rhs(double t, const double *y, double *f, void *context) {
    (void)t;
    const Task *task = context;
    task->problem->rhs(y, f, task->k1);
    return GSL_SUCCESS;
}

static int msbdf_jacobian(double t, const double *y, double *J, double *by_time, void *context) {
    (void)t;
    const Task *task = context;
    const size_t n = task->problem->size;
    memset(J, 0, n * n * sizeof *J);
    memset(by_time, 0, n * sizeof *by_time);
    task->problem->jacobian(y, J, n, 1, task->k1);
    return GSL_SUCCESS;
}

static void *msbdf_create(Task *task) {
    Msbdf *m = calloc(1, sizeof *m);
    if (!m)
        abort();
    m->system = (gsl_odeiv2_system){msbdf_rhs, msbdf_jacobian, task->problem->size, task};
    m->driver = gsl_odeiv2_driver_alloc_y_new(&m->system, gsl_odeiv2_step_msbdf, MSBDF_FIRST_STEP,
                                              task->atol, task->rtol);
    gsl_odeiv2_driver_set_nmax(m->driver, MAX_STEPS);
    return m;
}

static bool msbdf_solve(void *solver, double *y) {
    const Msbdf *m = solver;
    const Task *task = m->system.params;
    memcpy(y, task->initial, task->problem->size * sizeof *y);
    gsl_odeiv2_driver_reset_hstart(m->driver, MSBDF_FIRST_STEP);
    return gsl_odeiv2_driver_apply(m->driver, &(double){0}, task->t_end, y) == GSL_SUCCESS;
}

static void msbdf_destroy(void *solver) {
    Msbdf *m = solver;
    gsl_odeiv2_driver_free(m->driver);
    free(m);
}

const Peer msbdf_peer = {"msbdf", msbdf_create, msbdf_solve, msbdf_destroy};
