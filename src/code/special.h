// Special functions of a double. They are safe in threads, and raise no GSL error at a pole.
#ifndef CODE_SPECIAL_H
#define CODE_SPECIAL_H

// log |gamma(x)|
double log_gamma(double x);
// The derivative of log_gamma.
double digamma(double x);
// (exp(x) - 1)/x, which is 1 at 0.
double exprel(double x);
double exprel_slope(double x);

#endif
