#include "study/fit/plateau.h"

// Each step changes a value by this factor. A larger one would save runs, but could more easily
// jump over the valley at the plateau's edge.
#define STEP_FACTOR 3
enum { MOST_STEPS = 40 }; // 19 orders of magnitude, enough for a start in the wrong units

// `steps` is negative for the way down.
static double coordinate_after(const FreeValue *value, double from, int steps) {
    const double to = value->is_logarithmic ? from + steps * log(STEP_FACTOR)
                      : from != 0           ? from * pow(STEP_FACTOR, steps)
                                  : copysign(pow(STEP_FACTOR, fabs((double)steps) - 1), steps);
    return clamp(to, value->least, value->most);
}

static bool walk(Residuals *residuals, Descent *descent, size_t j, int way, double *r) {
    const FreeValue *value = &residuals->fit->free.items[j];
    double *coordinate = &descent->point[j];
    const double from = *coordinate;
    double best = from, lowest = descent->sum_of_squares;
    for (int steps = 1; steps <= MOST_STEPS; steps++) {
        const double next = coordinate_after(value, from, way * steps);
        if (next == *coordinate) // at a bound
            break;
        *coordinate = next;
        const double sum = residuals_at(residuals, descent->point, r);
        if (residuals_clearly_exceed(residuals, sum, lowest))
            break;
        best = sum < lowest ? next : best;
        lowest = smaller(sum, lowest);
    }
    const bool has_fallen = residuals_clearly_exceed(residuals, descent->sum_of_squares, lowest);
    *coordinate = has_fallen ? best : from;
    if (has_fallen)
        descent->sum_of_squares = lowest;
    return has_fallen;
}

bool plateau_leave(Residuals *residuals, Descent *descent) {
    const Fit *fit = residuals->fit;
    double *r = NEW(residuals->predictors->arena, double, fit->data->observations.count);
    bool has_moved = false;
    for (size_t j = 0; j < fit->free.count; j++)
        has_moved |= walk(residuals, descent, j, -1, r) || walk(residuals, descent, j, 1, r);
    arena_release(r);
    return has_moved;
}
