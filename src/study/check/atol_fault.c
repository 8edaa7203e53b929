#include "study/check/atol_fault.h"

// A state within this factor of its atol has hardly a correct digit.
#define NEAR_ATOL 10

// Counts in the check's `y` the points at which each state is below its given atol.
static bool read_point(void *context) {
    Check *check = context;
    const Settings *settings = &check->setup->settings;
    const double *y = check->second.trajectory.point.y;
    for (size_t i = 0; i < check->size; i++) {
        const bool is_given = !settings->automatic_atol || !settings->automatic_atol[i];
        check->y[i] += is_given && y[i] != 0 && fabs(y[i]) < NEAR_ATOL * settings->atol[i];
    }
    return run_elapsed(&check->second) <= WELL_PAST * run_elapsed(check->first) &&
           trajectory_operations(&check->second.trajectory) <= CHECK_BUDGET;
}

size_t atol_fault_find(Check *check) {
    tighten(&check->tight, &check->setup->settings, 1);
    check->tight.settings.strict = false;
    run_start(&check->second, &check->tight.settings);
    const double *points_below = memset(check->y, 0, check->size * sizeof(double));
    if (run_drive(&check->second, (Reader){read_point, check}, (Monitor){0}) == RUN_FAILED ||
        trajectory_operations(&check->second.trajectory) > CHECK_BUDGET)
        return SIZE_MAX;

    size_t state = run_failure(check->first)->state;
    for (size_t i = 0; i < check->size; i++)
        state = points_below[i] > points_below[state] ? i : state;
    return points_below[state] == 0 ? SIZE_MAX : state;
}
