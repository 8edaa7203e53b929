#include "solver/schemes/multistep.h"

#include "base/norm.h"
#include "solver/newton/newton.h"
#include "solver/schemes/filter.h"
#include "solver/schemes/restrict.h"
#include "solver/schemes/trend.h"

// No control lets a two-step method's step grow by this much, so the one before was cut short.
#define RATIO_AFTER_SLIVER 4

static void *create(Arena *arena, Workspace *w) {
    const size_t n = w->system->size;
    Multistep *m = NEW(arena, Multistep, 1);
    *m = (Multistep){.workspace = w,
                     .choice = {.history = &m->history, .newton = &m->newton},
                     .predicted = NEW(arena, double, n),
                     .deviation = NEW(arena, double, n),
                     .candidate = NEW(arena, double, n),
                     .trend = NEW(arena, double, TREND_ROWS *n)};
    history_create(arena, &m->history, n);
    newton_create(arena, &m->newton, w);
    return m;
}

static void start(void *self) {
    Multistep *m = self;
    workspace_take_over(m->workspace, m->history.phi, m->candidate, m->deviation, true);
    m->weight_tau = NAN;
    newton_start(&m->newton);
}

static void restart(void *self, const double *f) {
    Multistep *m = self;
    history_restart(&m->history, f, m->workspace->direction);
    newton_forget(&m->newton);
    order_restart(&m->choice);
}

// Just after a start there are too few points for the full degree.
static int predictor_degree(int order, int points) {
    return order > 1 && order >= points ? points - 1 : order;
}

HOT_INLINE void predict(size_t n, Multistep *m, int degree) {
    const History *history = &m->history;
    size_t i = 0;
    for (; i + SMALL_SIZE < n; i += SMALL_SIZE)
        history_predict(SMALL_SIZE, n, history->phi + i, history->next, degree, m->predicted + i,
                        m->newton.base + i);
    history_predict(n - i, n, history->phi + i, history->next, degree, m->predicted + i,
                    m->newton.base + i);
}

HOT_INLINE void guess(size_t n, Multistep *m, const double *from) {
    double *restrict y = m->workspace->system->y;
    for (size_t i = 0; i < n; i++)
        y[i] = from[i];
    if (m->newton.bounds->projected > 0)
        bounds_lift(m->newton.bounds, y);
}

HOT_INLINE bool solve_within_tolerance(size_t n, Multistep *m) {
    const uint64_t factorizations = m->workspace->work.factorizations;
    guess(n, m, m->predicted);
    if (newton_solve_within(&m->newton, m->workspace->weight))
        return true;
    if (m->workspace->work.factorizations > factorizations ||
        m->workspace->failure.rejection != REJECT_NEWTON)
        return false;
    guess(n, m, m->predicted); // the factors were old, and have been dropped
    return newton_solve_within(&m->newton, m->workspace->weight);
}

// Enters the last deviation in the table of trend.h, and adds its forecast to the first guess.
HOT_INLINE void guess_by_trend(size_t n, Multistep *m, bool filled) {
    double *restrict y = m->workspace->system->y, *restrict trend = m->trend;
    for (size_t i = 0; i < n; i++, trend += TREND_ROWS) {
        double difference = m->deviation[i], forecast = 0;
        for (int j = 0; j < TREND_ROWS; j++) {
            const double old = trend[j];
            trend[j] = difference;
            forecast += difference;
            difference -= old;
        }
        const bool smooth = fabs(trend[TREND_ROWS - 1]) <= SMOOTH_TREND * fabs(m->predicted[i]);
        y[i] = m->predicted[i] + (filled && smooth ? forecast : 0);
    }
}

HOT_INLINE bool solve_fully(size_t n, Multistep *m) {
    const History *history = &m->history;
    if (history->next->equal_steps > 0 && m->newton.bounds->projected == 0)
        guess_by_trend(n, m, history->next->equal_steps > TREND_ROWS);
    else // a slope alone is no guide across a large step of a stiff problem
        guess(n, m, history->points == 1 ? history->phi : m->predicted);
    return newton_solve_fully(&m->newton, history->phi);
}

// An event can cut the first step very short. If a fast transient starts there, the line P through
// that step shoots far past the solution, and the filter would pull y* after it. So the filter is
// skipped if it would move the state by more than the step itself did.
static bool sliver_misleads(const Multistep *m, double weight) {
    double change = 0, correction = 0;
    for (size_t i = 0; i < m->workspace->system->size; i++) {
        change += fabs(m->candidate[i] - m->history.phi[i]);
        correction += fabs(weight * m->deviation[i]);
    }
    return correction > change;
}

HOT_INLINE bool filter(size_t n, Multistep *m) {
    const double tau = m->history.next->tau;
    if (tau != m->weight_tau) {
        m->weight_tau = tau;
        m->filter_weight = filter_weight(&m->workspace->settings->filter, tau);
    }
    const double weight = m->filter_weight;
    if (m->history.points == 2 && tau > RATIO_AFTER_SLIVER && sliver_misleads(m, weight))
        return true;
    double *restrict y = m->candidate, sum = 0;
    for (size_t i = 0; i < n; i++) {
        y[i] = filter_apply(y[i], m->predicted[i], weight);
        sum += y[i];
    }
    m->filtered = true;
    // The sum is finite only if every state is, which spares most steps the check.
    return isfinite(sum) || workspace_check_finite(m->workspace, m->candidate);
}

// Adaptive control takes the error as k / psi_p times the deviation. That is more than EST (below),
// and so the safer of the two.
HOT_INLINE double error_of(size_t n, const Multistep *m, const double *deviation, double k,
                           int degree) {
    const double factor = k * m->history.next->inverse_psi[degree];
    return factor * factor / (double)n * weighted_squares(n, deviation, m->workspace->weight);
}

// Predict, solve, estimate the error, and filter.
HOT_INLINE Outcome attempt_sized(size_t n, Multistep *m, const PlannedStep *step) {
    Workspace *w = m->workspace;
    const Settings *settings = w->settings;
    History *history = &m->history;
    const bool has_tolerances = settings->control->has_tolerances;
    const int order = m->choice.order < history->points ? m->choice.order : history->points;
    const int degree = predictor_degree(order, history->points);
    if (has_tolerances)
        workspace_weigh(w);
    history_plan(history, step->k, order);
    predict(n, m, degree);

    m->newton.t = step->t;
    m->newton.gamma = w->direction * history->next->gamma;
    bool solved = settings->linearly_implicit ? newton_solve_linearly(&m->newton, history->phi)
                  : has_tolerances            ? solve_within_tolerance(n, m)
                                              : solve_fully(n, m);
    if (!solved)
        return FAILED;

    double *restrict deviation = m->deviation, *restrict y_star = m->candidate;
    for (size_t i = 0; i < n; i++) {
        y_star[i] = w->system->y[i];
        deviation[i] = y_star[i] - m->predicted[i];
    }
    if (has_tolerances)
        w->candidate.error = error_of(n, m, deviation, step->k, degree);

    m->filtered = false;
    if (settings->method->filters && history->points > 1 && !filter(n, m))
        return FAILED;
    // The filter, or a single iteration, moves the state off the constraints.
    return restrict_candidate(w, step->t, m->filtered || settings->linearly_implicit);
}

static Outcome attempt(void *self, double t, const PlannedStep *step) {
    Multistep *m = self;
    (void)t;
    WITH_SIZE(m->workspace->system->size, return attempt_sized(N, m, step));
}

static void accept(void *self) {
    Multistep *m = self;
    history_commit(&m->history, m->candidate,
                   m->workspace->settings->method->varies_order ? m->choice.order + EXTRA_ROWS
                                                                : TWO_STEP_ROWS);
}

static void find_polynomial(void *self, FinishedStep *step) {
    const Multistep *m = self;
    history_find_polynomial(&m->history, m->history.last->order + m->filtered, step);
}

// EST: the correction c (y* - P) that would raise the order by one, with c = 1 / (psi_p a_{p+1}).
static double est_of(const Multistep *m, const Spacing *spacing, int points) {
    int p = predictor_degree(spacing->order, points);
    double a = 0;
    for (int j = 0; j <= p; j++)
        a += spacing->inverse_psi[j];
    return euclidean_norm(m->workspace->system->size, m->deviation) / (spacing->psi[p] * a);
}

static double estimate(const void *self) {
    const Multistep *m = self;
    return est_of(m, m->history.next, m->history.points);
}

static void report(const void *self, StepReport *report) {
    const Multistep *m = self;
    const History *history = &m->history;
    const Spacing *last = history->last;
    const Filter *filter = &m->workspace->settings->filter;
    report->est = est_of(m, last, history->points - 1);
    report->order = last->order;
    if (history->points <= 2)
        return;
    double tau = last->tau;
    const double *off_line = m->filtered ? m->deviation : history_row(history, 2);
    report->curvature = 2 / (1 + tau) * euclidean_norm(history->size, off_line);
    if (m->filtered) {
        report->nu = filter_nu(filter, tau);
        report->order = filter_order(filter, tau);
    }
}

static double ratio_after_accepting(void *self, double k) {
    return order_after_accepting(&((Multistep *)self)->choice, k);
}

static double ratio_after_rejecting(void *self) {
    return order_after_rejecting(&((Multistep *)self)->choice);
}

const Scheme multistep_scheme = {.create = create,
                                 .start = start,
                                 .restart = restart,
                                 .attempt = attempt,
                                 .accept = accept,
                                 .find_polynomial = find_polynomial,
                                 .report = report,
                                 .ratio_after_accepting = ratio_after_accepting,
                                 .ratio_after_rejecting = ratio_after_rejecting,
                                 .estimate = estimate};
