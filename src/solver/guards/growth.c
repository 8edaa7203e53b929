#include "solver/guards/growth.h"

#include "solver/workspace/solver_code.h"

enum {
    MOST_STATES = 150,           // beyond this, one look takes most of a check's budget
    OPERATIONS_PER_CUBE = 25,    // of the QR algorithm
    OPERATIONS_PER_STEP = 50000, // that the looks may take on average
};
// Within that cost, it looks again after this many steps or this fraction of the span, or once the
// step has grown by this factor: a solution that wrongly stalls takes ever longer steps.
enum { MOST_STEPS_UNSEEN = 16 };
#define FRACTION_OF_SPAN 0.02
#define LONGER_STEP 1.5
// A mode counts as growing only above both of these.
#define LEAST_GROWTH 1         // in factors of e over the rest of the span
#define EIGENVALUE_NOISE 1e-11 // of the matrix's norm
// How far such a mode may turn or grow in a step, at this rtol or a looser one.
#define RADIANS_AT_USUAL_TOLERANCE 1.0
#define USUAL_RTOL 1e-6

static void free_solver(void *solver) {
    gsl_eigen_nonsymm_free(solver);
}

static void make_room(GrowthGuard *guard, size_t n) {
    guard->matrix = NEW(guard->arena, double, (n * n));
    guard->eigenvalues = NEW(guard->arena, double, 2 * n);
    guard->solver = gsl_eigen_nonsymm_alloc(n);
    if (!guard->solver)
        fail_system(guard->arena, "out of memory for the eigenvalues");
    arena_defer(guard->arena, free_solver, guard->solver);
    gsl_eigen_nonsymm_params(0, 1, guard->solver);
}

// Returns the largest sum of sizes in a row.
static double fill_matrix(GrowthGuard *guard, const Workspace *w) {
    const Pattern *pattern = &w->system->pattern;
    const size_t n = pattern->size;
    double norm = 0;
    memset(guard->matrix, 0, n * n * sizeof(double));
    for (size_t i = 0; i < n; i++) {
        double sum = 0;
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++) {
            const double entry = isfinite(w->system->jacobian[e]) ? w->system->jacobian[e] : 0;
            guard->matrix[i * n + pattern->column[e]] = w->direction * entry;
            sum += fabs(entry);
        }
        norm = larger(sum, norm);
    }
    return norm;
}

static double fastest_growth(GrowthGuard *guard, Workspace *w, const PlannedStep *step,
                             double radians) {
    const System *system = w->system;
    const size_t n = system->size;
    if (!guard->solver)
        make_room(guard, n);
    field_evaluate_at(&w->field, step->t, w->candidate.y);
    field_differentiate(&w->field, step->t, 0);
    const double norm = fill_matrix(guard, w), rest = fabs(w->settings->t_end - step->t) + step->k;
    if (LONGER_STEP * step->k * norm <= radians)
        return 0;

    gsl_matrix matrix = {.size1 = n, .size2 = n, .tda = n, .data = guard->matrix};
    gsl_vector_complex eigenvalues = {.size = n, .stride = 1, .data = guard->eigenvalues};
    guard->operations += OPERATIONS_PER_CUBE * n * n * n;
    double rate = 0;
    const bool found = gsl_eigen_nonsymm(&matrix, &eigenvalues, guard->solver) == GSL_SUCCESS;
    for (const double *re = guard->eigenvalues; found && re < guard->eigenvalues + 2 * n; re += 2)
        if (*re * rest > LEAST_GROWTH && *re > EIGENVALUE_NOISE * norm)
            rate = larger(hypot(re[0], re[1]), rate);
    return rate;
}

static bool look_is_due(const GrowthGuard *guard, const Workspace *w, const PlannedStep *step) {
    const size_t n = w->system->size;
    const uint64_t unseen = w->work.steps - guard->steps;
    const double span = settings_span(w->settings);
    if (n > MOST_STATES || !w->settings->code->system.formulas.jacobian)
        return false;
    if (guard->k > 0 && unseen < OPERATIONS_PER_CUBE * n * n * n / OPERATIONS_PER_STEP)
        return false;
    return step->k > LONGER_STEP * guard->k || unseen >= MOST_STEPS_UNSEEN ||
           fabs(step->t - guard->t) > FRACTION_OF_SPAN * span;
}

double growth_longest_step(GrowthGuard *guard, Workspace *w, const PlannedStep *step) {
    // The check compares runs at two tolerances, and would miss an error that both make. So the
    // limit shrinks with rtol, as the step of a method of order 8 does.
    const double radians =
        RADIANS_AT_USUAL_TOLERANCE * pow(clamp(w->settings->rtol / USUAL_RTOL, 1e-8, 1), 1. / 8);
    if (look_is_due(guard, w, step)) {
        guard->rate = fastest_growth(guard, w, step, radians);
        guard->t = step->t;
        guard->k = step->k;
        guard->steps = w->work.steps;
    }
    return radians / guard->rate;
}
