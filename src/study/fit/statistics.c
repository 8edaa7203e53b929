#include "study/fit/statistics.h"

#include "io/number.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>

#define NEGLIGIBLE 1e-3     // a change in the residuals, as a fraction of their norm
#define VAGUE 10            // warn if a positive value's standard error is this many times its size
#define NOISE_MARGIN 10     // a change of up to this many times the noise may still be noise
#define STEPS_FROM_ZERO 100 // a value of more than this many difference steps is not near zero

typedef struct {
    Arena *arena;
    const Fit *fit;
    size_t n, p;
    double sum_of_squares;
    double noise;     // the size of a difference that the integration's error could explain
    double *r;        // the residuals
    double *changes;  // of the residuals, for one step in each value; a row for each observation
    double *steps;    // in the values' own units
    bool *is_at_zero; // by value
} Linearisation;

static double column_norm(const Linearisation *l, size_t j) {
    double norm = 0;
    for (size_t i = 0; i < l->n; i++)
        norm = hypot(norm, l->changes[i * l->p + j]);
    return norm;
}

// On a logarithmic scale a value whose optimum is zero or below just keeps shrinking. It counts as
// zero if it is below its start, and setting it to zero would hardly change the residuals.
static bool has_reached_zero(const Linearisation *l, size_t j, double coordinate, double step) {
    const FreeValue *value = &l->fit->free.items[j];
    return value->is_logarithmic && value->low <= 0 && coordinate < 0 &&
           column_norm(l, j) <=
               NEGLIGIBLE * step * sqrt(l->sum_of_squares) + NOISE_MARGIN * l->noise;
}

// Near zero the derivative by log(value) vanishes, so column j is taken again, by a step in the
// value itself. False if the value is not near zero after all, or the step shows no effect.
static bool step_from_zero(Linearisation *l, Residuals *residuals, const double *point, size_t j) {
    const FreeValue *value = &l->fit->free.items[j];
    const double here = value_at(value, point[j]), step = FINE.difference * value->start;
    double *moved = arena_copy(l->arena, point, l->p, sizeof *point),
           *r = NEW(l->arena, double, l->n);
    moved[j] = coordinate_of(value, here + step);
    if (here > STEPS_FROM_ZERO * step || isinf(residuals_at(residuals, moved, r)))
        return false;
    for (size_t i = 0; i < l->n; i++)
        l->changes[i * l->p + j] = r[i] - l->r[i];
    l->steps[j] = step;
    return column_norm(l, j) > l->noise;
}

static bool linearise(Linearisation *l, Residuals *residuals, const double *point) {
    l->sum_of_squares = residuals_at(residuals, point, l->r);
    if (isinf(l->sum_of_squares))
        return false;
    residuals_jacobian(residuals, point, l->r, l->changes);
    l->noise = FINE.rtol * (residuals->data_norm + sqrt(l->sum_of_squares));
    for (size_t j = 0; j < l->p; j++) {
        const FreeValue *value = &l->fit->free.items[j];
        const double step = residuals->steps[j];
        for (size_t i = 0; i < l->n; i++)
            l->changes[i * l->p + j] *= step;
        l->steps[j] = step * (value->is_logarithmic ? value_at(value, point[j]) : value->unit);
        l->is_at_zero[j] =
            has_reached_zero(l, j, point[j], step) && step_from_zero(l, residuals, point, j);
    }
    return !residuals->predictors->watch->stopped;
}

// Each value's standard deviation for residuals of unit variance, by the SVD of `changes`. The data
// does not determine a direction whose singular value is within the noise; `rank` counts the rest.
// A value gets NaN if the undetermined directions would make up most of its variance.
static double *find_deviations(const Linearisation *l, size_t *rank) {
    const size_t p = l->p;
    double *v = NEW(l->arena, double, p *p), *sizes = NEW(l->arena, double, p),
           *deviations = NEW(l->arena, double, p);
    gsl_matrix_view changes = gsl_matrix_view_array(l->changes, l->n, p),
                    directions = gsl_matrix_view_array(v, p, p);
    gsl_vector_view singular = gsl_vector_view_array(sizes, p),
                    work = gsl_vector_view_array(deviations, p);
    const bool decomposed = gsl_linalg_SV_decomp(&changes.matrix, &directions.matrix,
                                                 &singular.vector, &work.vector) == GSL_SUCCESS;
    *rank = 0;
    for (size_t j = 0; j < p; j++) {
        *rank += sizes[j] > l->noise;
        double seen = 0, unseen = 0;
        for (size_t k = 0; k < p; k++) {
            if (sizes[k] > l->noise)
                seen = hypot(seen, v[j * p + k] / sizes[k]);
            else
                unseen = hypot(unseen, v[j * p + k] / l->noise);
        }
        deviations[j] = decomposed && unseen < seen ? seen * l->steps[j] : NAN;
    }
    return deviations;
}

static void add_name(Arena *arena, Text *names, const FreeValue *value) {
    text_add(arena, names, names->count ? ", " : "");
    text_add(arena, names, value->input.label);
}

static void warn_of_doubts(const Linearisation *l, const double *deviations,
                           const Estimate *estimates) {
    Text flat = {0}, vague = {0};
    for (size_t j = 0; j < l->p; j++) {
        const FreeValue *value = &l->fit->free.items[j];
        const double number = estimates[j].value;
        if (isnan(deviations[j]))
            add_name(l->arena, &flat, value);
        if (number == value->low || number == value->high)
            warn(l->arena, NOWHERE,
                 "'%s' ended at its %s bound, %s\nthe best fit may lie beyond it, and the "
                 "intervals take no account of bounds",
                 value->input.label, number == value->low ? "lower" : "upper", NUMBER_TEXT(number));
        else if (l->is_at_zero[j])
            warn(l->arena, NOWHERE,
                 "'%s' ended at zero, or as good as zero\na value that starts positive stays so; "
                 "to let it change sign, give it a negative lower bound",
                 value->input.label);
        else if (value->is_logarithmic && estimates[j].standard_error > VAGUE * number)
            add_name(l->arena, &vague, value);
    }
    if (flat.count)
        warn(l->arena, NOWHERE,
             strchr(flat.items, ',')
                 ? "the data cannot tell these values apart, so they have no errors: %.400s\nother "
                   "values fit as well; fix some of them, observe more, or try another start"
                 : "the data does not determine %.400s, so it has no error\nother values fit as "
                   "well; fix it, observe more, or try another start",
             flat.items);
    if (vague.count)
        warn(l->arena, NOWHERE,
             "the data hardly determines %.400s\nan error of over %d times the value says only "
             "that; do not rely on the interval",
             vague.items, VAGUE);
}

void statistics_find(Residuals *residuals, const double *point, Estimate *estimates) {
    const Fit *fit = residuals->fit;
    Arena *arena = fit->arena;
    const size_t n = fit->data->observations.count, p = fit->free.count;
    Linearisation l = {arena,
                       fit,
                       n,
                       p,
                       .r = NEW(arena, double, n),
                       .changes = NEW(arena, double, n *p),
                       .steps = NEW(arena, double, p),
                       .is_at_zero = NEW(arena, bool, p)};
    if (!linearise(&l, residuals, point))
        return;
    size_t rank;
    const double *deviations = find_deviations(&l, &rank);
    double scale = 1, quantile = gsl_cdf_ugaussian_Pinv(0.975);
    if (!fit->data->has_deviations && n > rank) {
        scale = sqrt(l.sum_of_squares / (double)(n - rank));
        quantile = gsl_cdf_tdist_Pinv(0.975, (double)(n - rank));
    } else if (!fit->data->has_deviations) {
        scale = NAN;
        warn(arena, NOWHERE,
             "there are only as many observations as free values, so none is left to tell the "
             "errors\nobserve more, or add sd. columns");
    }
    for (size_t j = 0; j < p; j++) {
        const double value = estimates[j].value, error = scale * deviations[j];
        estimates[j] = (Estimate){value, error, value - quantile * error, value + quantile * error};
    }
    warn_of_doubts(&l, deviations, estimates);
}
