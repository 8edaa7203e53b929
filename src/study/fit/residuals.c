#include "study/fit/residuals.h"

// Two sums of squares count as the same minimum if they differ by less than this fraction, plus
// what the error of a run could explain. That error is taken as ERROR_PER_RTOL times rtol.
#define SAME_MINIMUM 1e-3
#define ERROR_PER_RTOL 10

void residuals_create(Residuals *residuals, Predictor *predictors, size_t count, double max_steps,
                      double data_norm) {
    const Fit *fit = predictors->fit;
    Arena *arena = predictors->arena;
    const size_t n = fit->data->observations.count, p = fit->free.count;
    *residuals = (Residuals){fit,
                             predictors,
                             count,
                             .max_steps = max_steps,
                             .data_norm = data_norm,
                             .values = NEW(arena, double, 2 * p * p),
                             .predictions = NEW(arena, double, 2 * p * n),
                             .large_change = NEW(arena, double, p),
                             .steps = NEW(arena, double, p)};
    residuals_reset(residuals);
}

void residuals_reset(Residuals *residuals) {
    residuals->precision = ROUGH;
    residuals->rtol_factor = 1;
    for (size_t j = 0; j < residuals->fit->free.count; j++)
        residuals->large_change[j] = 1;
}

static void predict_points(Residuals *residuals, size_t count) {
    predict(residuals->predictors, residuals->predictor_count,
            &(Batch){residuals->fit->data,
                     {residuals->rtol_factor * residuals->precision.rtol, residuals->max_steps},
                     count,
                     residuals->values,
                     residuals->predictions});
}

// Turns one point's predictions into residuals, and returns their sum of squares.
static double weigh(const Data *data, const double *predictions, double *r) {
    double sum = 0;
    for (size_t i = 0; i < data->observations.count; i++) {
        const Observation *observation = &data->observations.items[i];
        r[i] = (predictions[i] - observation->value) / observation->deviation;
        sum += r[i] * r[i];
    }
    return isnan(sum) ? INFINITY : sum;
}

double residuals_at(Residuals *residuals, const double *point, double *r) {
    const Fit *fit = residuals->fit;
    for (size_t j = 0; j < fit->free.count; j++)
        residuals->values[j] = value_at(&fit->free.items[j], point[j]);
    predict_points(residuals, 1);
    return weigh(fit->data, residuals->predictions, r);
}

bool residuals_clearly_exceed(const Residuals *residuals, double sum, double other) {
    const double noise = ERROR_PER_RTOL * ROUGH.rtol * residuals->data_norm;
    return sum > other * (1 + SAME_MINIMUM) + noise * noise;
}

void residuals_calibrate(Residuals *residuals, Precision precision, const double *point) {
    static const double factors[] = {300, 100, 10}; // each one tried costs a run
    const size_t n = residuals->fit->data->observations.count;
    double *tight = residuals->predictions + n, *loose = residuals->predictions;
    residuals->precision = precision;
    residuals->rtol_factor = 1;
    if (isinf(residuals_at(residuals, point, tight)))
        return;
    for (size_t k = 0; k < COUNT_OF(factors); k++) {
        residuals->rtol_factor = factors[k];
        residuals_at(residuals, point, loose);
        double error = 0;
        for (size_t i = 0; i < n; i++)
            error = hypot(error, loose[i] - tight[i]);
        if (error <= precision.rtol * residuals->data_norm)
            return;
    }
    residuals->rtol_factor = 1;
}

double residuals_scale(const Residuals *residuals, size_t j, double coordinate) {
    return residuals->fit->free.items[j].is_logarithmic
               ? 1
               : larger(fabs(coordinate), smaller(residuals->large_change[j], 1));
}

// At most a quarter of the range, so that two steps fit on one side or the other.
static double step_for(const Residuals *residuals, size_t j, double coordinate) {
    const FreeValue *value = &residuals->fit->free.items[j];
    return smaller(residuals->precision.difference * residuals_scale(residuals, j, coordinate),
                   (value->most - value->least) / 4);
}

// The model may be invalid beyond a bound, so near one, both points of a difference lie inside.
static double offset_for(const FreeValue *value, double coordinate, double step, size_t side) {
    if (coordinate - step < value->least)
        return side ? 2 * step : step;
    if (coordinate + step > value->most)
        return side ? -2 * step : -step;
    return side ? -step : step;
}

static bool fill_column(Residuals *residuals, size_t j, double coordinate, const double *r,
                        double *jacobian) {
    const Fit *fit = residuals->fit;
    const size_t n = fit->data->observations.count, p = fit->free.count;
    double *first = residuals->predictions + 2 * j * n, *second = first + n;
    const bool has_first = isfinite(weigh(fit->data, first, first)),
               has_second = isfinite(weigh(fit->data, second, second));
    const double a = offset_for(&fit->free.items[j], coordinate, residuals->steps[j], 0),
                 b = offset_for(&fit->free.items[j], coordinate, residuals->steps[j], 1);
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        const double to_a = has_first ? (first[i] - r[i]) / a : 0,
                     to_b = has_second ? (second[i] - r[i]) / b : 0;
        // The slope of the parabola through all three, or of the one chord that there is.
        const double slope =
            has_first && has_second ? (b * to_a - a * to_b) / (b - a) : to_a + to_b;
        jacobian[i * p + j] = slope;
        sum += slope * slope;
    }
    residuals->large_change[j] =
        sum > 0 && residuals->data_norm > 0 ? residuals->data_norm / sqrt(sum) : 1;
    return has_first && has_second;
}

bool residuals_jacobian(Residuals *residuals, const double *point, const double *r,
                        double *jacobian) {
    const FreeValue *free = residuals->fit->free.items;
    const size_t p = residuals->fit->free.count;
    for (size_t j = 0; j < p; j++) {
        residuals->steps[j] = step_for(residuals, j, point[j]);
        for (size_t side = 0; side < 2; side++) {
            double *values = residuals->values + (2 * j + side) * p;
            for (size_t k = 0; k < p; k++)
                values[k] = value_at(&free[k], point[k]);
            values[j] = value_at(
                &free[j], point[j] + offset_for(&free[j], point[j], residuals->steps[j], side));
        }
    }
    predict_points(residuals, 2 * p);
    bool complete = true;
    for (size_t j = 0; j < p; j++)
        complete &= fill_column(residuals, j, point[j], r, jacobian);
    return complete;
}
