// The next step of a multistep method under adaptive control, and for bdf its next order.
#ifndef SOLVER_SCHEMES_ORDER_H
#define SOLVER_SCHEMES_ORDER_H

#include "solver/schemes/stability.h"

typedef struct {
    const History *history;
    Newton *newton;
    int order; // for the next attempt; the error estimate is of order + 1 in the step
    int steps_at_order, rejections_in_a_row;
    Oscillation oscillation;
} OrderChoice;

void order_restart(OrderChoice *choice);
// Both return the ratio of the next step size to the last.
double order_after_accepting(OrderChoice *choice, double k);
double order_after_rejecting(OrderChoice *choice);

#endif
