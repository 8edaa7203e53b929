// be, be-filter, bdf2 and bdf as one scheme. With P the polynomial through the last p + 1 points
// and a_p = 1/psi_0 + ... + 1/psi_{p-1}, BDF of order p solves
//
//     P'(t_{n+1}) + a_p (y* - P(t_{n+1})) = f(t_{n+1}, y*).
//
// P is the first guess and the interpolant. The deviation y* - P is what the filter removes a part
// of, and what measures the error.
#include "solver/norm.h"
#include "solver/schemes/scheme.h"
#include "solver/schemes/trend.h"

#include <string.h>

// Just after a start there are too few points for the full degree.
static int predictor_degree(int order, int points) {
    return order > 1 && order >= points ? points - 1 : order;
}

HOT_INLINE void predict(size_t n, Workspace *w, int degree) {
    const History *history = &w->history;
    size_t i = 0;
    for (; i + SMALL_SIZE < n; i += SMALL_SIZE)
        history_predict(SMALL_SIZE, n, history->phi + i, history->next, degree, w->predicted + i,
                        w->newton.base + i);
    history_predict(n - i, n, history->phi + i, history->next, degree, w->predicted + i,
                    w->newton.base + i);
}

HOT_INLINE void guess(size_t n, Workspace *w, const double *from) {
    double *restrict y = w->system->y;
    for (size_t i = 0; i < n; i++)
        y[i] = from[i];
    keep_nonnegative(w->settings, y, n);
}

HOT_INLINE bool solve_within_tolerance(size_t n, Workspace *w) {
    const uint64_t factorizations = w->work.factorizations;
    guess(n, w, w->predicted);
    if (newton_solve_within(&w->newton, w->weight))
        return true;
    if (w->work.factorizations > factorizations || w->failure.trouble != TROUBLE_NEWTON)
        return false;
    guess(n, w, w->predicted); // the factors were old, and have been dropped
    return newton_solve_within(&w->newton, w->weight);
}

// Enters the last deviation into the trend, and guesses with the next.
HOT_INLINE void guess_by_trend(size_t n, Workspace *w, bool filled) {
    double *restrict y = w->system->y, *restrict trend = w->trend;
    for (size_t i = 0; i < n; i++, trend += TREND_ROWS) {
        double difference = w->deviation[i], forecast = 0;
        for (int j = 0; j < TREND_ROWS; j++) {
            const double old = trend[j];
            trend[j] = difference;
            forecast += difference;
            difference -= old;
        }
        const bool smooth = fabs(trend[TREND_ROWS - 1]) <= SMOOTH_TREND * fabs(w->predicted[i]);
        y[i] = w->predicted[i] + (filled && smooth ? forecast : 0);
    }
}

HOT_INLINE bool solve_fully(size_t n, Workspace *w) {
    const History *history = &w->history;
    if (history->next->equal_steps > 0 && !w->settings->nonnegative)
        guess_by_trend(n, w, history->next->equal_steps > TREND_ROWS);
    else // a slope alone is no guide across a large step of a stiff problem
        guess(n, w, history->points == 1 ? history->phi : w->predicted);
    return newton_solve_fully(&w->newton, history->phi);
}

// An event can leave a sliver as the first step. If a fast transient starts there, the line through
// the sliver shoots far past the solution, and the filter would follow it half way.
static bool sliver_misleads(const Workspace *w, double weight) {
    double change = 0, correction = 0;
    for (size_t i = 0; i < w->system->size; i++) {
        change += fabs(w->system->y[i] - w->history.phi[i]);
        correction += fabs(weight * w->deviation[i]);
    }
    return correction > change;
}

HOT_INLINE bool filter(size_t n, Workspace *w) {
    const double tau = w->history.next->tau;
    if (tau != w->weight_tau) {
        w->weight_tau = tau;
        w->filter_weight = filter_weight(&w->settings->filter, tau);
    }
    const double weight = w->filter_weight;
    if (w->history.points == 2 && tau > 4 && sliver_misleads(w, weight))
        return true;
    double *restrict y = w->system->y, sum = 0;
    for (size_t i = 0; i < n; i++) {
        y[i] = FILTERED(y[i], w->predicted[i], weight);
        sum += y[i];
    }
    w->filtered = true;
    return (isfinite(sum) && !w->settings->nonnegative) || workspace_check_candidate(w);
}

HOT_INLINE bool attempt_sized(size_t n, Workspace *w, const Step *step) {
    const Settings *settings = w->settings;
    History *history = &w->history;
    const bool smooth = settings->control == CONTROL_SMOOTH;
    const int order = w->order < history->points ? w->order : history->points;
    const int degree = predictor_degree(order, history->points);

    history_plan(history, step->k, order);
    predict(n, w, degree);
    w->newton.t = step->t;
    w->newton.gamma = w->direction * history->next->gamma;
    bool solved = settings->linearly_implicit ? newton_solve_linearly(&w->newton, history->phi)
                  : smooth                    ? solve_within_tolerance(n, w)
                                              : solve_fully(n, w);
    if (!solved)
        return false;

    double *restrict deviation = w->deviation;
    for (size_t i = 0; i < n; i++)
        deviation[i] = w->system->y[i] - w->predicted[i];
    if (smooth) {
        double share = step->k * history->next->inverse_psi[degree];
        w->error = share * share / (double)n * weighted_squares(n, deviation, w->weight);
    }
    w->filtered = false;
    return !settings->method->filters || history->points == 1 || filter(n, w);
}

static bool attempt(Workspace *w, double t, const Step *step) {
    (void)t;
    WITH_SIZE(w->system->size, return attempt_sized(N, w, step));
}

static void accept(Workspace *w) {
    history_commit(&w->history, w->system->y, w->settings->method->varies_order ? w->order + 3 : 3);
}

static void interpolate(Workspace *w, double back, double *y) {
    history_interpolate(&w->history, w->history.last->order + w->filtered, back, y);
}

// The correction c (y* - P) that would raise the order by one, with c = 1 / (psi_p a_{p+1}).
double multistep_est(const Workspace *w, const Spacing *spacing, int points) {
    int p = predictor_degree(spacing->order, points);
    double a = 0;
    for (int j = 0; j <= p; j++)
        a += spacing->inverse_psi[j];
    return euclidean_norm(w->system->size, w->deviation) / (spacing->psi[p] * a);
}

static void report(const Workspace *w, StepReport *report) {
    const History *history = &w->history;
    const Spacing *last = history->last;
    const Filter *filter = &w->settings->filter;
    report->est = multistep_est(w, last, history->points - 1);
    report->order = last->order;
    if (history->points <= 2)
        return;
    double tau = last->tau;
    const double *off_line = w->filtered ? w->deviation : history_row(history, 2);
    report->curvature = 2 / (1 + tau) * euclidean_norm(history->size, off_line);
    if (w->filtered) {
        report->nu = filter_nu(filter, tau);
        report->order = filter_order(filter, tau);
    }
}

const Scheme multistep_scheme = {
    .attempt = attempt, .accept = accept, .interpolate = interpolate, .report = report};
