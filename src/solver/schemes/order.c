#include "solver/schemes/order.h"

#include "base/norm.h"
#include "solver/schemes/step_size.h"

// Newton's iteration on old factors alters the damping of an oscillation as much as the method
// does. So while one is known (stability.h), they are renewed once gamma drifts by this fraction.
#define DRIFT_WHILE_OSCILLATING 0.05
// A higher order must offer a step this much longer, since its estimate is the least certain.
#define RAISE_BIAS 1.05
// The search for a stable step starts no higher than this ratio, which keeps it short.
#define LONGEST_SEARCHED 100
// So many rejections in a row mean that the solution is not smooth enough for the order.
enum { REJECTIONS_BEFORE_LOWERING = 4 };

void order_restart(OrderChoice *choice) {
    const Method *method = choice->newton->workspace->settings->method;
    *choice = (OrderChoice){choice->history, choice->newton,
                            .order = method->varies_order ? 1 : method->order};
}

// Variable-step formulas lose their stability if steps grow too fast; the higher, the sooner. The
// two-step methods keep to the paper's doubling.
static double greatest_ratio(const Method *method, int order) {
    if (!method->varies_order)
        return 2;
    return order >= 3 ? 1.6 : 4;
}

// The error that the last step would have had at this order.
static double error_at_order(const OrderChoice *choice, int order) {
    const History *history = choice->history;
    const double *weight = choice->newton->workspace->weight;
    double factor = history->last->psi[0] * history->last->inverse_psi[order], sum = 0;
    WITH_SIZE(history->size, sum = weighted_squares(N, history_row(history, order + 1), weight));
    return factor * factor / (double)history->size * sum;
}

static double ratio_at_order(const OrderChoice *choice, int order, double error, double k) {
    double ratio = ideal_ratio(error, order);
    if (choice->oscillation.steps_left == 0)
        return ratio;
    return oscillation_limit(&choice->oscillation, order, k, smaller(ratio, LONGEST_SEARCHED));
}

// Moves to the neighbouring order that allows the longest step, and returns that step's ratio.
static double choose_order(OrderChoice *choice, double ratio, double k) {
    const int order = choice->order;
    // An oscillation can limit the step at every order above 2, so 2 is then a candidate as well.
    const int candidates[] = {order - 1, order + 1,
                              choice->oscillation.steps_left > 0 && order > 3 ? 2 : 0};
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        int other = candidates[i];
        if (other < 1 || other > MAX_ORDER || other + 1 >= choice->history->rows)
            continue;
        double offered = ratio_at_order(choice, other, error_at_order(choice, other), k);
        if (offered > ratio * (other > order ? RAISE_BIAS : 1)) {
            ratio = offered;
            choice->order = other;
        }
    }
    choice->steps_at_order = 0;
    return ratio;
}

static void follow_oscillation(OrderChoice *choice, double k) {
    Newton *newton = choice->newton;
    for (int order = 1; order <= MAX_ORDER && order + 1 < choice->history->rows; order++)
        oscillation_note_ideal(&choice->oscillation, order, k,
                               k * ideal_ratio(error_at_order(choice, order), order));
    if (fabs(newton->gamma / newton->factored_gamma - 1) > DRIFT_WHILE_OSCILLATING)
        newton_forget(newton);
}

double order_after_accepting(OrderChoice *choice, double k) {
    const Workspace *w = choice->newton->workspace;
    const Method *method = w->settings->method;
    choice->rejections_in_a_row = 0;
    if (method->varies_order && !w->constraints)
        oscillation_track(&choice->oscillation, choice->history, choice->newton, k);
    if (choice->oscillation.steps_left > 0)
        follow_oscillation(choice, k);
    double ratio = ratio_at_order(choice, choice->order, w->candidate.error, k);
    if (method->varies_order && ++choice->steps_at_order > choice->order)
        ratio = choose_order(choice, ratio, k);
    return limited_ratio(ratio, greatest_ratio(method, choice->order));
}

double order_after_rejecting(OrderChoice *choice) {
    const Workspace *w = choice->newton->workspace;
    const double ratio = ideal_ratio(w->candidate.error, choice->order);
    if (w->settings->method->varies_order &&
        ++choice->rejections_in_a_row >= REJECTIONS_BEFORE_LOWERING && choice->order > 1) {
        choice->order--;
        choice->steps_at_order = 0;
    }
    return ratio;
}
