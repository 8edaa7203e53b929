#include "peers.h"

#include <cvode/cvode.h>
#include <dlfcn.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <ida/ida.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

// For each row. Only a method that does not suit the model needs more. IDA has one row, and its
// steps collapse when the tolerance nears the rounding of a constraint.
enum { MAX_STEPS = 30000, IDA_MAX_STEPS = 60000 };

typedef struct {
    const Task *task;
    double *entries; // of the Jacobian
    SUNContext context;
    N_Vector y, slope;
    SUNMatrix matrix;
    SUNLinearSolver linear;
    SUNNonlinearSolver iteration;
    void *cvode, *ida;
    gsl_odeiv2_system system;
    gsl_odeiv2_driver *driver;
    double first_step; // which GSL does not choose itself
} Solver;

const CompiledModel *open_model(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    const CompiledModel *model = library ? dlsym(library, "model") : NULL;
    if (!model)
        fprintf(stderr, "%s\n", dlerror());
    return model;
}

static Solver *solver_create(const Task *task) {
    Solver *s = calloc(1, sizeof *s);
    double *entries = calloc((size_t)task->model->column_start[task->model->size], sizeof *entries);
    if (!s || !entries)
        abort();
    *s = (Solver){.task = task, .entries = entries};
    return s;
}

// All the libraries take 0 for success.
static int rates(double t, const double *y, double *f, void *solver) {
    const Task *task = ((const Solver *)solver)->task;
    task->model->rates(t, y, task->swept, f);
    return 0;
}

// J must hold zeros.
static void dense_jacobian(const Solver *s, double t, const double *y, double *J, size_t row_stride,
                           size_t column_stride) {
    const CompiledModel *model = s->task->model;
    model->jacobian(t, y, s->task->swept, s->entries);
    for (size_t j = 0; j < model->size; j++)
        for (int k = model->column_start[j]; k < model->column_start[j + 1]; k++)
            J[(size_t)model->row[k] * row_stride + j * column_stride] = s->entries[k];
}

static int cvode_rates(double t, N_Vector y, N_Vector f, void *solver) {
    return rates(t, NV_DATA_S(y), NV_DATA_S(f), solver);
}

static void sundials_jacobian(const Solver *s, double t, N_Vector y, SUNMatrix J) {
    const CompiledModel *model = s->task->model;
    if (SUNMatGetID(J) == SUNMATRIX_DENSE) {
        dense_jacobian(s, t, NV_DATA_S(y), SM_DATA_D(J), 1, model->size);
        return;
    }
    // SUNDIALS clears the pattern along with the values.
    for (size_t j = 0; j <= model->size; j++)
        SM_INDEXPTRS_S(J)[j] = model->column_start[j];
    for (int k = 0; k < model->column_start[model->size]; k++)
        SM_INDEXVALS_S(J)[k] = model->row[k];
    model->jacobian(t, NV_DATA_S(y), s->task->swept, SM_DATA_S(J));
}

static int cvode_jacobian(double t, N_Vector y, N_Vector f, SUNMatrix J, void *solver, N_Vector a,
                          N_Vector b, N_Vector c) {
    (void)f, (void)a, (void)b, (void)c;
    sundials_jacobian(solver, t, y, J);
    return 0;
}

static Solver *sundials_create(const Task *task) {
    Solver *s = solver_create(task);
    SUNContext_Create(NULL, &s->context);
    s->y = N_VNew_Serial((sunindextype)task->model->size, s->context);
    N_VConst(0, s->y);
    return s;
}

static void create_linear_solver(Solver *s, bool sparse) {
    const CompiledModel *model = s->task->model;
    const sunindextype n = (sunindextype)model->size;
    s->matrix = sparse ? SUNSparseMatrix(n, n, model->column_start[n], CSC_MAT, s->context)
                       : SUNDenseMatrix(n, n, s->context);
    s->linear = (sparse ? SUNLinSol_KLU : SUNLinSol_Dense)(s->y, s->matrix, s->context);
}

static Solver *cvode_create(const Task *task, PeerId kind) {
    Solver *s = sundials_create(task);
    s->cvode = CVodeCreate(kind == PEER_ADAMS ? CV_ADAMS : CV_BDF, s->context);
    CVodeInit(s->cvode, cvode_rates, 0, s->y);
    CVodeSetUserData(s->cvode, s);
    CVodeSStolerances(s->cvode, task->rtol, task->atol);
    CVodeSetMaxNumSteps(s->cvode, MAX_STEPS);
    CVodeSetErrFile(s->cvode, NULL);
    if (kind == PEER_ADAMS) {
        s->iteration = SUNNonlinSol_FixedPoint(s->y, 0, s->context);
        CVodeSetNonlinearSolver(s->cvode, s->iteration);
        return s;
    }
    create_linear_solver(s, kind == PEER_KLU);
    CVodeSetLinearSolver(s->cvode, s->linear, s->matrix);
    CVodeSetJacFn(s->cvode, cvode_jacobian);
    return s;
}

static void *dense_create(Task *task) {
    return cvode_create(task, PEER_DENSE);
}

static void *klu_create(Task *task) {
    return cvode_create(task, PEER_KLU);
}

static void *adams_create(Task *task) {
    return cvode_create(task, PEER_ADAMS);
}

static bool cvode_solve(void *solver, double *rows) {
    const Solver *s = solver;
    const CompiledModel *model = s->task->model;
    const size_t bytes = model->size * sizeof *rows;
    memcpy(NV_DATA_S(s->y), model->initial, bytes);
    CVodeReInit(s->cvode, model->t_start, s->y);
    for (size_t row = 0; row < s->task->rows; row++) {
        if (CVode(s->cvode, row_time(s->task, row), s->y, &(double){0}, CV_NORMAL) < 0)
            return false;
        memcpy(rows + row * model->size, NV_DATA_S(s->y), bytes);
    }
    return true;
}

static int ida_residual(double t, N_Vector y, N_Vector slope, N_Vector residual, void *solver) {
    const CompiledModel *model = ((const Solver *)solver)->task->model;
    rates(t, NV_DATA_S(y), NV_DATA_S(residual), solver);
    for (size_t i = 0; i < model->size; i++)
        if (!model->algebraic[i])
            NV_Ith_S(residual, i) -= NV_Ith_S(slope, i);
    return 0;
}

static double *diagonal_entry(const CompiledModel *model, SUNMatrix J, size_t j) {
    if (SUNMatGetID(J) == SUNMATRIX_DENSE)
        return &SM_ELEMENT_D(J, j, j);
    int k = model->column_start[j];
    while ((size_t)model->row[k] != j)
        k++;
    return &SM_DATA_S(J)[k];
}

static int ida_jacobian(double t, double shift, N_Vector y, N_Vector slope, N_Vector residual,
                        SUNMatrix J, void *solver, N_Vector a, N_Vector b, N_Vector c) {
    (void)slope, (void)residual, (void)a, (void)b, (void)c;
    const CompiledModel *model = ((const Solver *)solver)->task->model;
    sundials_jacobian(solver, t, y, J);
    for (size_t j = 0; j < model->size; j++)
        if (!model->algebraic[j])
            *diagonal_entry(model, J, j) -= shift;
    return 0;
}

static Solver *ida_create(const Task *task, bool sparse) {
    Solver *s = sundials_create(task);
    s->slope = N_VClone(s->y);
    N_VConst(0, s->slope);
    s->ida = IDACreate(s->context);
    IDAInit(s->ida, ida_residual, 0, s->y, s->slope);
    IDASetUserData(s->ida, s);
    IDASStolerances(s->ida, task->rtol, task->atol);
    IDASetMaxNumSteps(s->ida, IDA_MAX_STEPS);
    IDASetErrFile(s->ida, NULL);
    create_linear_solver(s, sparse);
    IDASetLinearSolver(s->ida, s->linear, s->matrix);
    IDASetJacFn(s->ida, ida_jacobian);
    return s;
}

static void *ida_dense_create(Task *task) {
    return ida_create(task, false);
}

static void *ida_klu_create(Task *task) {
    return ida_create(task, true);
}

// The initial values must be consistent. Then the rates are the slopes, with 0 for an algebraic
// state.
static bool ida_solve(void *solver, double *rows) {
    const Solver *s = solver;
    const CompiledModel *model = s->task->model;
    const size_t bytes = model->size * sizeof *rows;
    memcpy(NV_DATA_S(s->y), model->initial, bytes);
    rates(model->t_start, model->initial, NV_DATA_S(s->slope), solver);
    IDAReInit(s->ida, model->t_start, s->y, s->slope);
    for (size_t row = 0; row < s->task->rows; row++) {
        if (IDASolve(s->ida, row_time(s->task, row), &(double){0}, s->y, s->slope, IDA_NORMAL) < 0)
            return false;
        memcpy(rows + row * model->size, NV_DATA_S(s->y), bytes);
    }
    return true;
}

static void sundials_destroy(void *solver) {
    Solver *s = solver;
    CVodeFree(&s->cvode);
    IDAFree(&s->ida);
    SUNNonlinSolFree(s->iteration);
    SUNLinSolFree(s->linear);
    SUNMatDestroy(s->matrix);
    N_VDestroy(s->y);
    N_VDestroy(s->slope);
    SUNContext_Free(&s->context);
    free(s->entries);
    free(s);
}

// msbdf does not read the derivative by t.
static int odeiv_jacobian(double t, const double *y, double *J, double *by_time, void *solver) {
    const Solver *s = solver;
    const size_t n = s->task->model->size;
    memset(J, 0, n * n * sizeof *J);
    memset(by_time, 0, n * sizeof *by_time);
    dense_jacobian(s, t, y, J, n, 1);
    return GSL_SUCCESS;
}

static Solver *odeiv_create(const Task *task, const gsl_odeiv2_step_type *type, double first_step) {
    gsl_set_error_handler_off();
    Solver *s = solver_create(task);
    s->first_step = first_step;
    s->system = (gsl_odeiv2_system){rates, odeiv_jacobian, task->model->size, s};
    s->driver = gsl_odeiv2_driver_alloc_y_new(&s->system, type, first_step, task->atol, task->rtol);
    gsl_odeiv2_driver_set_nmax(s->driver, MAX_STEPS);
    return s;
}

static void *msbdf_create(Task *task) {
    return odeiv_create(task, gsl_odeiv2_step_msbdf, 1e-6);
}

static void *rk8pd_create(Task *task) {
    return odeiv_create(task, gsl_odeiv2_step_rk8pd,
                        1e-4 * (task->model->t_end - task->model->t_start));
}

static bool odeiv_solve(void *solver, double *rows) {
    const Solver *s = solver;
    const CompiledModel *model = s->task->model;
    double t = model->t_start;
    gsl_odeiv2_driver_reset_hstart(s->driver, s->first_step);
    for (size_t row = 0; row < s->task->rows; row++) {
        double *y = rows + row * model->size;
        memcpy(y, row > 0 ? y - model->size : model->initial, model->size * sizeof *y);
        if (gsl_odeiv2_driver_apply(s->driver, &t, row_time(s->task, row), y) != GSL_SUCCESS)
            return false;
    }
    return true;
}

static void odeiv_destroy(void *solver) {
    Solver *s = solver;
    gsl_odeiv2_driver_free(s->driver);
    free(s->entries);
    free(s);
}

const Peer peers[PEER_COUNT] = {
    [PEER_DENSE] = {"dense", dense_create, cvode_solve, sundials_destroy},
    [PEER_KLU] = {"klu", klu_create, cvode_solve, sundials_destroy},
    [PEER_ADAMS] = {"adams", adams_create, cvode_solve, sundials_destroy},
    [PEER_MSBDF] = {"msbdf", msbdf_create, odeiv_solve, odeiv_destroy},
    [PEER_RK8PD] = {"rk8pd", rk8pd_create, odeiv_solve, odeiv_destroy},
    [PEER_IDA_DENSE] = {"ida-dense", ida_dense_create, ida_solve, sundials_destroy},
    [PEER_IDA_KLU] = {"ida-klu", ida_klu_create, ida_solve, sundials_destroy},
};
