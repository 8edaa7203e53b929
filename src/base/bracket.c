#include "base/bracket.h"

#include "base/numeric.h"

// The secant may stall, so every so many iterations halve the bracket. The limit leaves room for
// halving alone to narrow it to rounding.
enum { ITERATIONS_PER_HALVING = 8, MAX_ITERATIONS = 400 };

Bracket bracket_create(double before, double after, double resolution) {
    return (Bracket){before, after, resolution,
                     .least_move = larger(resolution, DBL_EPSILON / 2 * fabs(after)), .bias = 1};
}

bool bracket_next(Bracket *b, double distance_before, double distance_after, double *x) {
    const double width = b->after - b->before, middle = b->before + width / 2;
    if (width <= b->resolution || middle <= b->before || middle >= b->after ||
        ++b->iterations > MAX_ITERATIONS)
        return false;
    const double to_go = b->bias * distance_before, fraction = to_go / (to_go + distance_after);
    *x = b->before + width * (fraction <= 1 ? fraction : 0.5);
    // Rounding makes a function a staircase, on which the secant creeps along one stair. So each
    // time that it asks for a tiny move, the least move doubles.
    if (*x < b->before + b->least_move || *x > b->after - b->least_move) {
        *x = clamp(*x, b->before + b->least_move, b->after - b->least_move);
        b->least_move *= 2;
    }
    if (b->least_move > width / 2 || b->iterations % ITERATIONS_PER_HALVING == 0 ||
        *x <= b->before || *x >= b->after)
        *x = middle;
    return true;
}

void bracket_narrow(Bracket *b, double x, bool is_past_root) {
    const int side = is_past_root ? 1 : -1;
    *(is_past_root ? &b->after : &b->before) = x;
    b->bias = side != b->last_side ? 1 : is_past_root ? b->bias / 2 : b->bias * 2;
    b->last_side = side;
}

double bracket_solve(Bracket bracket, double f_before, double f_after,
                     double (*f)(const void *context, double x), const void *context) {
    const bool rises = f_before < f_after;
    for (double x; bracket_next(&bracket, fabs(f_before), fabs(f_after), &x);) {
        const double value = f(context, x);
        if (value == 0)
            return x;
        const bool is_past_root = (value > 0) == rises;
        *(is_past_root ? &f_after : &f_before) = value;
        bracket_narrow(&bracket, x, is_past_root);
    }
    return bracket.before + (bracket.after - bracket.before) / 2;
}
