#include "base/polynomial.h"

#include "base/bracket.h"
#include "base/numeric.h"

// How closely a turn is located. Those of the slope only part the others, and a pair of turns that
// so small an error could hide has no height to speak of.
#define TURN_WIDTH 1e-12
#define INNER_TURN_WIDTH 1e-4

void nodes_create(Nodes *nodes, int degree) {
    nodes->degree = degree;
    for (int j = 0; j <= degree; j++)
        nodes->x[j] = sin(PI * (2 * j - degree) / (2 * degree));
    for (int j = 0; j <= degree; j++) {
        Polynomial p = {0, {1}};
        for (int other = 0; other <= degree; other++) {
            if (other == j)
                continue;
            for (int k = ++p.degree; k >= 0; k--)
                p.c[k] = ((k > 0 ? p.c[k - 1] : 0) - nodes->x[other] * p.c[k]) /
                         (nodes->x[j] - nodes->x[other]);
        }
        nodes->basis[j] = p;
    }
}

// From differences, so that a constant comes out exactly.
Polynomial polynomial_through(const Nodes *nodes, const double *values, size_t stride) {
    Polynomial p = {.degree = nodes->degree};
    for (int j = 1; j <= nodes->degree; j++) {
        const double rise = values[(size_t)j * stride] - values[0];
        for (int k = 0; k <= HIGHEST_DEGREE; k++)
            p.c[k] += rise * nodes->basis[j].c[k];
    }
    p.c[0] += values[0];
    return p;
}

double polynomial_at(const Polynomial *p, double x) {
    double value = p->c[p->degree];
    for (int k = p->degree; k-- > 0;)
        value = value * x + p->c[k];
    return value;
}

double polynomial_mean(const Polynomial *p) {
    _Static_assert(HIGHEST_DEGREE == 8, "the sum has a term for each even power");
    return p->c[0] + (p->c[2] / 3 + p->c[4] / 5 + p->c[6] / 7 + p->c[8] / 9);
}

double polynomial_reach(const Polynomial *p) {
    double reach = 0;
    for (int k = 1; k <= p->degree; k++)
        reach += fabs(p->c[k]);
    return reach;
}

static Polynomial slope_of(const Polynomial *p) {
    Polynomial slope = {.degree = p->degree - 1};
    for (int k = 1; k <= p->degree; k++)
        slope.c[k - 1] = k * p->c[k];
    return slope;
}

static double value_at(const void *polynomial, double x) {
    return polynomial_at(polynomial, x);
}

// The slope is monotonic between its own turns.
static int find_turns(const Polynomial *p, double width, double x[HIGHEST_DEGREE]) {
    if (p->degree < 2)
        return 0;
    const Polynomial slope = slope_of(p);
    if (!(fabs(slope.c[0]) < polynomial_reach(&slope)))
        return 0;
    double ends[HIGHEST_DEGREE], low = -1;
    const int inner = find_turns(&slope, INNER_TURN_WIDTH, ends);
    int count = 0;
    double at_low = polynomial_at(&slope, low);
    for (int i = 0; i <= inner; i++) {
        const double high = i < inner ? ends[i] : 1, at_high = polynomial_at(&slope, high);
        if ((at_high > 0) != (at_low > 0))
            x[count++] =
                bracket_solve(bracket_create(low, high, width), at_low, at_high, value_at, &slope);
        at_low = at_high;
        low = high;
    }
    return count;
}

int polynomial_turns(const Polynomial *p, double x[HIGHEST_DEGREE]) {
    return find_turns(p, TURN_WIDTH, x);
}
