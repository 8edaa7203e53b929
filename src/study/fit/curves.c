#include "study/fit/curves.h"

#include "study/fit/residuals.h"

// The times are squares, so they are densest at the start, where transients are fastest. The last
// interval is a thousandth of the span.
enum { INTERVALS = 2000 };

static Condition *conditions_of(const Fit *fit, const Experiment *experiment) {
    const Data *data = fit->data;
    Condition *conditions = NEW(fit->arena, Condition, data->conditions.count);
    for (size_t i = 0; i < data->conditions.count; i++)
        conditions[i] =
            (Condition){data->conditions.items[i].label, .value = experiment->conditions[i]};
    return conditions;
}

// Draws the model by predicting made-up observations. False if it has no value at `from`.
static bool trace_from(Trial *trial, const Experiment *experiment, size_t observed,
                       const double *values, double from, double to, Monitor monitor,
                       Curve *curve) {
    const Fit *fit = trial->fit;
    Observation *grid = NEW(fit->arena, Observation, INTERVALS + 1);
    double *predictions = NEW(fit->arena, double, INTERVALS + 1);
    for (size_t i = 0; i <= INTERVALS; i++) { // by rising time, as data is
        const double fraction =
            pow((double)(fit->direction > 0 ? i : INTERVALS - i) / INTERVALS, 2);
        grid[i] = (Observation){.t = fraction < 1 ? from + fraction * (to - from) : to,
                                .observed = observed};
        predictions[i] = NAN;
    }
    Data data = *fit->data;
    data.observations.items = grid;
    data.experiments.items = &(Experiment){experiment->conditions, 0, INTERVALS + 1};
    if (trial_begin(trial, &data, 0, values, (Effort){ROUGH.rtol, INFINITY}, predictions))
        trial_proceed(trial, monitor);
    for (size_t i = 0; trial->seen > 0 && i <= INTERVALS; i++)
        PUSH(fit->arena, curve->points, (PlotPoint){grid[i].t, predictions[i]});
    arena_release(grid);
    arena_release(predictions);
    return trial->seen > 0;
}

// A helper may have no value at the start, and t_start may differ by experiment. The curve then
// begins just after the start, or else at the first observation.
static void trace(Trial *trial, const Experiment *experiment, size_t observed, const double *values,
                  Monitor monitor, PlotPoints measured, Curve *curve) {
    const Fit *fit = trial->fit;
    const Observation *all = fit->data->observations.items + experiment->first;
    const double to = all[fit->direction > 0 ? experiment->count - 1 : 0].t,
                 starts[] = {fit->t_start, fit->t_start + (to - fit->t_start) / INTERVALS,
                             measured.items[fit->direction > 0 ? 0 : measured.count - 1].x};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (fit->direction * (to - starts[i]) >= 0 &&
            trace_from(trial, experiment, observed, values, starts[i], to, monitor, curve))
            return;
}

Curves fit_curves(const Fit *fit, const double *values, Monitor monitor) {
    const Data *data = fit->data;
    Trial *trial = trial_create(fit->arena, fit);
    Curves curves = {0};
    for (size_t e = 0; e < data->experiments.count; e++) {
        const Experiment *experiment = &data->experiments.items[e];
        for (size_t observed = 0; observed < data->observed.count; observed++) {
            Curve model = {data->observed.items[observed].text->text,
                           conditions_of(fit, experiment),
                           .condition_count = data->conditions.count},
                  measured = model;
            measured.as_points = true;
            for (size_t i = 0; i < experiment->count; i++) {
                const Observation *o = &data->observations.items[experiment->first + i];
                if (o->observed == observed)
                    PUSH(fit->arena, measured.points, (PlotPoint){o->t, o->value});
            }
            if (measured.points.count == 0)
                continue;
            trace(trial, experiment, observed, values, monitor, measured.points, &model);
            if (model.points.count > 0)
                PUSH(fit->arena, curves, model);
            PUSH(fit->arena, curves, measured);
        }
    }
    return curves;
}
