// Special functions as plain functions of a double: safe in threads, and silent at their poles.
#ifndef CODE_SPECIAL_H
#define CODE_SPECIAL_H

// log |gamma(x)|
double log_gamma(double x);
// Its slope.
double digamma(double x);
// (exp(x) - 1)/x, which is 1 at 0.
double exprel(double x);
double exprel_slope(double x);

#endif
