#include "study/fit/curves.h"

#include "io/number.h"
#include "study/fit/residuals.h"

enum { INTERVALS = 1000 };

static const char *title_of(const Fit *fit, const Experiment *experiment, size_t observed) {
    const Data *data = fit->data;
    const char *title = data->observed.items[observed].text->text;
    for (size_t i = 0; i < data->conditions.count; i++)
        title = arena_format(fit->arena, "%s, %s = %s", title, data->conditions.items[i].label,
                             NUMBER_TEXT(experiment->conditions[i]));
    return title;
}

static void add_point(Arena *arena, Numbers *points, double x, double y) {
    PUSH(arena, *points, x);
    PUSH(arena, *points, y);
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
        add_point(fit->arena, &curve->points, grid[i].t, predictions[i]);
    arena_release(grid);
}

Figure fit_figure(const Fit *fit, const double *values, PictureFormat format, Monitor monitor) {
    const Data *data = fit->data;
    Trial *trial = trial_create(fit->arena, fit);
    LIST(Curve) curves = {0};
    for (size_t e = 0; e < data->experiments.count; e++) {
        const Experiment *experiment = &data->experiments.items[e];
        for (size_t observed = 0; observed < data->observed.count; observed++) {
            Curve curve = {.title = title_of(fit, experiment, observed)};
            for (size_t i = 0; i < experiment->count; i++) {
                const Observation *o = &data->observations.items[experiment->first + i];
                if (o->observed == observed)
                    add_point(fit->arena, &curve.marks, o->t, o->value);
            }
            if (curve.marks.count == 0)
                continue;
            trace(trial, experiment, observed, values, monitor, &curve);
            PUSH(fit->arena, curves, curve);
        }
    }
    return (Figure){format, .x_label = "t",
                    .y_label = data->observed.count == 1 ? data->observed.items->text->text : "",
                    .curves = curves.items, .curve_count = curves.count};
}
