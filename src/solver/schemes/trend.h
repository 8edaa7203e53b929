// A better first guess at a constant step. The deviation y* - P changes slowly from step to step,
// so its backward differences foretell the next, and Newton's method saves an iteration or two.
#ifndef SOLVER_SCHEMES_TREND_H
#define SOLVER_SCHEMES_TREND_H

// More rows would foretell it better, but magnify its rounding and take longer to fill.
enum { TREND_ROWS = 4 };

// The forecast is trusted while the highest difference is this small beside the state.
#define SMOOTH_TREND 1e-4

#endif
