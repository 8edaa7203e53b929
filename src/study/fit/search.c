#include "study/fit/search.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>

// A longer step in a logarithm could overshoot onto a plateau, from which no slope leads back.
#define LONGEST_LOG_STEP 1.5
#define SHORTEST_STEP 1e-11 // relative to the value; a shorter one is lost in the error of a run
#define LIGHT_DAMPING 1e-8  // gives nearly a Gauss-Newton step, which is best near the minimum
#define REJECTED 1e200      // given to GSL as each residual of a point that it must reject
#define STALLED 1e-2        // a fall below this fraction of the predicted gain is no progress
#define RIDGE 1e-12         // relative; added to the diagonal of J'J, which may be singular
enum { MOST_ITERATIONS = 2000, LONGEST_WINDOW = 10 };

// If the data leaves some direction undetermined, GSL's tests of convergence never pass. So a stage
// ends when a Gauss-Newton step would gain less than `least_gain`, or when the sum of squares has
// stalled and fallen by less than `least_fall`. Both are fractions of that sum.
typedef struct {
    double least_gain, least_fall;
    size_t window;  // the iterations over which the fall is measured
    double damping; // the initial damping, as a fraction of GSL's choice
} Stage;

// Stricter limits cost iterations, and looser ones leave more to the next stage, which is dearer.
static const Stage approach = {1e-7, 2e-2, 5, 1},
                   along_valley = {1e-7, 3e-4, LONGEST_WINDOW, LIGHT_DAMPING},
                   last_digits = {1e-13, 2e-5, 3, LIGHT_DAMPING};

struct Search {
    Residuals *residuals;
    size_t n, p;
    gsl_multifit_nlinear_workspace *workspace;
    gsl_multifit_nlinear_fdf functions;
    Descent *descent;
    // GSL damps all its variables alike, so it is given each coordinate divided by a scale. The
    // scales are powers of two, so that rounding cannot move a value off its bound.
    double *scales;
    double *trial, *r, sum; // the last point tried, within the bounds
    double *normal, *solution;
    double jacobian_factor;
    bool is_beside_failure;
};

static bool is_worth_trying(const Search *search) {
    const FreeValue *free = search->residuals->fit->free.items;
    bool moves = false;
    for (size_t j = 0; j < search->p; j++) {
        const double from = search->descent->point[j], step = fabs(search->trial[j] - from);
        if (!isfinite(step) || (free[j].is_logarithmic && step > LONGEST_LOG_STEP))
            return false;
        moves |= step > SHORTEST_STEP * (free[j].is_logarithmic ? 1 : fabs(from));
    }
    return moves;
}

static int evaluate(const gsl_vector *x, void *context, gsl_vector *f) {
    Search *search = context;
    const FreeValue *free = search->residuals->fit->free.items;
    for (size_t j = 0; j < search->p; j++)
        search->trial[j] =
            clamp(search->scales[j] * gsl_vector_get(x, j), free[j].least, free[j].most);
    const bool is_start = isinf(search->descent->sum_of_squares);
    search->sum = INFINITY;
    if (is_start || is_worth_trying(search))
        search->sum = residuals_at(search->residuals, search->trial, search->r);
    for (size_t i = 0; i < search->n; i++)
        gsl_vector_set(f, i, isinf(search->sum) ? REJECTED : search->r[i]);
    return is_start && isinf(search->sum) ? GSL_EDOM : GSL_SUCCESS;
}

// GSL calls this at the point that it has just tried and accepted. It knows nothing of bounds. So
// if a value is at a bound and downhill leads past it, its column is zeroed and GSL leaves it be.
static int differentiate(const gsl_vector *x, void *context, gsl_matrix *jacobian) {
    (void)x;
    Search *search = context;
    const FreeValue *free = search->residuals->fit->free.items;
    memcpy(search->descent->point, search->trial, search->p * sizeof(double));
    search->descent->sum_of_squares = search->sum;
    search->is_beside_failure =
        !residuals_jacobian(search->residuals, search->trial, search->r, jacobian->data);
    const gsl_vector_view r = gsl_vector_view_array(search->r, search->n);
    for (size_t j = 0; j < search->p; j++) {
        gsl_vector_view column = gsl_matrix_column(jacobian, j);
        double slope;
        gsl_blas_ddot(&column.vector, &r.vector, &slope);
        const bool is_blocked =
            slope > 0 ? search->trial[j] <= free[j].least : search->trial[j] >= free[j].most;
        gsl_vector_scale(&column.vector,
                         is_blocked ? 0 : search->scales[j] * search->jacobian_factor);
    }
    return GSL_SUCCESS;
}

static void free_workspace(void *workspace) {
    gsl_multifit_nlinear_free(workspace);
}

Search *search_create(Residuals *residuals) {
    Arena *arena = residuals->predictors->arena;
    const size_t n = residuals->fit->data->observations.count, p = residuals->fit->free.count;
    Search *search = NEW(arena, Search, 1);
    *search = (Search){residuals,
                       n,
                       p,
                       .functions = {evaluate, differentiate, .n = n, .p = p, .params = search},
                       .scales = NEW(arena, double, p),
                       .trial = NEW(arena, double, p),
                       .r = NEW(arena, double, n),
                       .normal = NEW(arena, double, p *p),
                       .solution = NEW(arena, double, p)};
    gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
    // GSL's default scaling, More's, takes huge steps along flat directions. We scale ourselves.
    parameters.scale = gsl_multifit_nlinear_scale_levenberg;
    search->workspace = gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, n, p);
    if (!search->workspace)
        fail_system(arena, "out of memory");
    arena_defer(arena, free_workspace, search->workspace);
    return search;
}

// By how much a full Gauss-Newton step would lower the sum of squares, were the model linear.
static double predicted_gain(Search *search) {
    const size_t p = search->p;
    gsl_matrix_view normal = gsl_matrix_view_array(search->normal, p, p);
    gsl_vector_view solution = gsl_vector_view_array(search->solution, p);
    gsl_blas_dsyrk(CblasLower, CblasTrans, 1, search->workspace->J, 0, &normal.matrix);
    for (size_t j = 0; j < p; j++) {
        double *diagonal = &search->normal[j * p + j];
        *diagonal = *diagonal > 0 ? *diagonal * (1 + RIDGE) : 1;
    }
    double gain = INFINITY;
    if (gsl_linalg_cholesky_decomp1(&normal.matrix) == GSL_SUCCESS &&
        gsl_linalg_cholesky_solve(&normal.matrix, search->workspace->g, &solution.vector) ==
            GSL_SUCCESS)
        gsl_blas_ddot(search->workspace->g, &solution.vector, &gain);
    return gain;
}

// GSL has no setting for the initial damping, but takes it from the squared size of the first
// Jacobian. So that Jacobian is scaled by sqrt(damping), and the scaling is then undone.
static bool begin(Search *search, double damping) {
    gsl_multifit_nlinear_workspace *w = search->workspace;
    const double *point = search->descent->point;
    for (size_t j = 0; j < search->p; j++) {
        search->scales[j] = ldexp(1, ilogb(residuals_scale(search->residuals, j, point[j])));
        search->solution[j] = point[j] / search->scales[j];
    }
    const gsl_vector_view start = gsl_vector_view_array(search->solution, search->p);
    search->descent->sum_of_squares = INFINITY;
    search->jacobian_factor = sqrt(damping);
    if (gsl_multifit_nlinear_init(&start.vector, &search->functions, w) != GSL_SUCCESS)
        return false;
    gsl_matrix_scale(w->J, 1 / search->jacobian_factor);
    gsl_vector_scale(w->g, 1 / search->jacobian_factor);
    search->jacobian_factor = 1;
    return true;
}

// Returns whether a further gain was still predicted at the end.
static bool descend(Search *search, Descent *descent, Stage stage) {
    gsl_multifit_nlinear_workspace *w = search->workspace;
    const Watch *watch = search->residuals->predictors->watch;
    // A gain that is well within the error of the runs is not worth seeking.
    const double before = descent->sum_of_squares,
                 noise = search->residuals->precision.rtol * search->residuals->data_norm / 10;
    search->descent = descent;
    descent->converged = false;
    if (!begin(search, stage.damping)) {
        descent->sum_of_squares = before;
        return false;
    }
    double history[LONGEST_WINDOW];
    bool has_gain = true;
    for (size_t i = 0; i < MOST_ITERATIONS && !descent->converged && !watch->stopped; i++) {
        const double sum = descent->sum_of_squares, gain = predicted_gain(search),
                     fall = i < stage.window ? INFINITY : history[i % stage.window] - sum;
        history[i % stage.window] = sum;
        has_gain = gain > stage.least_gain * sum + noise * noise;
        descent->converged = !has_gain || fall < smaller(stage.least_fall * sum, STALLED * gain);
        if (descent->converged)
            break;
        descent->iterations++;
        descent->converged = gsl_multifit_nlinear_iterate(w) != GSL_SUCCESS;
        // GSL's own point may lie beyond a bound.
        for (size_t j = 0; j < search->p; j++)
            gsl_vector_set(w->x, j, descent->point[j] / search->scales[j]);
    }
    descent->converged &= !watch->stopped;
    descent->is_hemmed_in =
        search->is_beside_failure &&
        predicted_gain(search) > stage.least_fall * descent->sum_of_squares + noise * noise;
    return has_gain;
}

void search_roughly(Search *search, Descent *descent) {
    residuals_reset(search->residuals);
    descent->sum_of_squares = INFINITY;
    // Damping makes progress along a narrow valley slow, so if there is more to gain, try without.
    if (descend(search, descent, approach))
        descend(search, descent, along_valley);
}

void search_finely(Search *search, Descent *descent) {
    residuals_calibrate(search->residuals, FINE, descent->point);
    descend(search, descent, last_digits);
}
