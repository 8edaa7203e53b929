#include "study/fit/curves.h"

#include "study/fit/residuals.h"

enum { INTERVALS = 1000 };

static Condition *conditions_of(const Fit *fit, const Experiment *experiment) {
    const Data *data = fit->data;
    Condition *conditions = NEW(fit->arena, Condition, data->conditions.count);
    for (size_t i = 0; i < data->conditions.count; i++)
        conditions[i] =
            (Condition){data->conditions.items[i].label, .value = experiment->conditions[i]};
    return conditions;
}

// The curve is what the model predicts for evenly spaced observations.
static void trace(Trial *trial, const Experiment *experiment, size_t observed, const double *values,
                  Monitor monitor, Curve *curve) {
    const Fit *fit = trial->fit;
    const Observation *own = fit->data->observations.items + experiment->first;
    const double from = smaller(fit->t_start, own[0].t),
                 to = larger(fit->t_start, own[experiment->count - 1].t);
    Observation *grid = NEW(fit->arena, Observation, INTERVALS + 1);
    double predictions[INTERVALS + 1];
    for (size_t i = 0; i <= INTERVALS; i++) {
        grid[i] = (Observation){.t = smaller(from + (to - from) * (double)i / INTERVALS, to),
                                .observed = observed};
        predictions[i] = NAN;
    }
    // A helper may have no value at the start, and t_start may have moved with the fit.
    for (size_t first = 0; first < INTERVALS && isnan(predictions[INTERVALS / 2]); first++) {
        Data data = *fit->data;
        data.observations.items = grid;
        data.experiments.items =
            &(Experiment){experiment->conditions, first, INTERVALS + 1 - first};
        if (trial_begin(trial, &data, 0, values, (Effort){ROUGH.rtol, INFINITY}, predictions) &&
            (trial_proceed(trial, monitor) == TRIAL_DONE || trial->seen > 0 || first > 0))
            break;
    }
    for (size_t i = 0; i <= INTERVALS; i++)
        PUSH(fit->arena, curve->points, (PlotPoint){grid[i].t, predictions[i]});
    arena_release(grid);
}

Curves fit_curves(const Fit *fit, const double *values, Monitor monitor) {
    const Data *data = fit->data;
    Trial *trial = trial_create(fit->arena, fit);
    Curves curves = {0};
    for (size_t e = 0; e < data->experiments.count; e++) {
        const Experiment *experiment = &data->experiments.items[e];
        for (size_t observed = 0; observed < data->observed.count; observed++) {
            Curve model = {data->observed.items[observed].text->text,
                           conditions_of(fit, experiment), data->conditions.count},
                  measured = model;
            measured.as_points = true;
            for (size_t i = 0; i < experiment->count; i++) {
                const Observation *o = &data->observations.items[experiment->first + i];
                if (o->observed == observed)
                    PUSH(fit->arena, measured.points, (PlotPoint){o->t, o->value});
            }
            if (measured.points.count == 0)
                continue;
            trace(trial, experiment, observed, values, monitor, &model);
            PUSH(fit->arena, curves, model);
            PUSH(fit->arena, curves, measured);
        }
    }
    return curves;
}
