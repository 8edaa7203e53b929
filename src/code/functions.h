// The built-in functions, one record each.
#ifndef CODE_FUNCTIONS_H
#define CODE_FUNCTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Graph Graph;
typedef uint32_t NodeId;

// A value in a formula: a node of the graph, or a plain number if `node` is 0.
typedef struct {
    NodeId node;
    double number;
} Term;

// How a smooth function behaves, as far as bounding it over an interval needs.
typedef enum {
    SHAPE_GENTLE,      // monotonic, with no narrow feature: a root or a logarithm
    SHAPE_EXPONENTIAL, // monotonic, and may grow by a large factor in a few units of x
    SHAPE_SIGMOID,     // monotonic, and changes only near zero
    SHAPE_COSH,
    SHAPE_SINE,
    SHAPE_COSINE,
    SHAPE_TANGENT,
    SHAPE_GAMMA,     // poles at 0, -1, ..., and |f| is convex between them
    SHAPE_LOG_GAMMA, // the same poles, and convex between them
    SHAPE_DIGAMMA,   // the same poles, and rises between them
    SHAPE_POWER,
    SHAPE_ANGLE,
    SHAPE_HYPOT,
} Shape;

typedef struct Function {
    const char *name;
    size_t arity;
    // A smooth function has a value, and a slope by each argument in terms of x, y and its value f.
    double (*value1)(double);
    double (*value2)(double, double);
    Term (*slope[2])(Graph *graph, Term x, Term y, Term f);
    // The others are built of simpler operations.
    Term (*build)(Graph *graph, Term x, Term y);
    bool folds;       // takes any number of further arguments, as min and max do
    bool is_internal; // only the derivative of another: it has no `slope`, and users cannot call it
    Shape shape;
    double least, most; // the ends of its domain; both 0 if none is given
} Function;

extern const Function functions[];
extern const size_t function_count;

// NULL if there is none.
const Function *function_find(const char *name);
// Whether it is `if`. The expander treats that apart, since it evaluates only the branch it needs.
bool function_is_choice(const Function *function);
// A function of one argument ignores y.
Term function_apply(Graph *graph, const Function *function, Term x, Term y);
// a + b or a - b. exp(u) - 1 and 1 - exp(u) lose their digits at small u, so they become expm1.
Term graph_sum(Graph *graph, Term a, Term b, bool subtracts);
// cos(x), whose zeros are the poles of tan(x).
Term graph_cosine(Graph *graph, Term x);
Term graph_power(Graph *graph, Term x, Term y);

#endif
