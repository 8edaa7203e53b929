// Polynomials of low degree on [-1, 1], fitted to values at Chebyshev's extreme points.
#ifndef BASE_POLYNOMIAL_H
#define BASE_POLYNOMIAL_H

#include <stdbool.h>
#include <stddef.h>

enum { HIGHEST_DEGREE = 8 };

typedef struct {
    int degree;
    double c[HIGHEST_DEGREE + 1]; // of 1, x, x^2 and so on
} Polynomial;

typedef struct {
    int degree;
    double x[HIGHEST_DEGREE + 1];         // from -1 to 1
    Polynomial basis[HIGHEST_DEGREE + 1]; // each is 1 at its own point and 0 at the others
} Nodes;

void nodes_create(Nodes *nodes, int degree);
// The value at node j is values[j * stride].
Polynomial polynomial_through(const Nodes *nodes, const double *values, size_t stride);

double polynomial_at(const Polynomial *p, double x);
double polynomial_mean(const Polynomial *p);
// A bound on how far it strays from c[0].
double polynomial_reach(const Polynomial *p);
// Where its slope changes sign, in ascending order. Returns how many there are.
int polynomial_turns(const Polynomial *p, double x[HIGHEST_DEGREE]);

#endif
