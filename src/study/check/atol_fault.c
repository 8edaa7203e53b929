#include "study/check/atol_fault.h"

// A state within this factor of its atol has hardly a correct digit.
#define NEAR_ATOL 10

size_t atol_fault_find(Check *check) {
    const Settings *settings = &check->setup->settings;
    Trajectory *second = &check->trajectory;
    const size_t n = check->evaluator.system.size;
    tighten(&check->tight, settings, 1);
    check->tight.settings.strict = false;
    check_start_second_run(check);

    const double failed_after = fabs(check->first->point.t - settings->t_start);
    double *steps_below = memset(check->y, 0, n * sizeof(double));
    while (fabs(second->point.t - settings->t_start) <= WELL_PAST * failed_after &&
           trajectory_next(second)) {
        if (trajectory_operations(second) > CHECK_BUDGET)
            return SIZE_MAX;
        for (size_t i = 0; i < n; i++) {
            const bool is_given = !settings->automatic_atol || !settings->automatic_atol[i];
            steps_below[i] += is_given && second->point.y[i] != 0 &&
                              fabs(second->point.y[i]) < NEAR_ATOL * settings->atol[i];
        }
    }
    size_t state = trajectory_failure(check->first)->state;
    for (size_t i = 0; i < n; i++)
        state = steps_below[i] > steps_below[state] ? i : state;
    return trajectory_failure(second)->cause || steps_below[state] == 0 ? SIZE_MAX : state;
}
