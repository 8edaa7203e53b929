// Root finding by the Illinois method, which narrows a bracket with the secant.
//
// The caller evaluates the function, so the "root" can be anything that has a before and an after,
// such as the first of many switches to change:
//
//     for (double x; bracket_next(&bracket, distance_before, distance_after, &x);)
//         bracket_narrow(&bracket, x, is_past_root(x));
#ifndef BASE_BRACKET_H
#define BASE_BRACKET_H

#include <stdbool.h>

typedef struct {
    double before, after; // the root lies between these, which rise
    double resolution;
    double least_move; // from either end
    double bias;       // on the value at `before`; it keeps one end from staying put for ever
    int last_side, iterations;
} Bracket;

// A resolution of 0 asks for two neighbouring doubles.
Bracket bracket_create(double before, double after, double resolution);
// The next point to try, given how far the function is from zero at each end; NaN asks for the
// middle. False once the bracket is narrow enough.
bool bracket_next(Bracket *bracket, double distance_before, double distance_after, double *x);
void bracket_narrow(Bracket *bracket, double x, bool is_past_root);

// The root of a function that is `f_before` and `f_after`, of opposite signs, at the two ends.
double bracket_solve(Bracket bracket, double f_before, double f_after,
                     double (*f)(const void *context, double x), const void *context);

#endif
