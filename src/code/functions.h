// The built-in functions, one record each.
#ifndef CODE_FUNCTIONS_H
#define CODE_FUNCTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Graph Graph;
typedef uint32_t NodeId;

// A node of the graph, or with node 0 a number that has not needed one yet.
typedef struct {
    NodeId node;
    double number;
} Term;

// How a smooth function behaves, as far as bounding it over an interval needs.
typedef enum {
    SHAPE_GENTLE,      // monotonic, and with no scale of its own, as a root or a logarithm
    SHAPE_EXPONENTIAL, // monotonic, and changes its size within a few units of its argument
    SHAPE_SIGMOID,     // monotonic, and changes only near zero
    SHAPE_COSH,
    SHAPE_SINE,
    SHAPE_COSINE,
    SHAPE_TANGENT,
    SHAPE_GAMMA,     // poles at 0, -1, ..., between which its size is convex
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
    bool is_internal; // only the slope of another: it has none itself, and no formula can name it
    Shape shape;
    double least, most; // the ends of its domain, if these differ
} Function;

extern const Function functions[];
extern const size_t function_count;

// NULL if there is none.
const Function *function_find(const char *name);
// `if` evaluates only the branch it needs, so the expander treats it apart.
bool function_is_choice(const Function *function);
// A function of one argument ignores y.
Term function_apply(Graph *graph, const Function *function, Term x, Term y);
// a + b or a - b, with exp(u) - 1 and its kin written so that they do not cancel.
Term graph_sum(Graph *graph, Term a, Term b, bool subtracts);
// The cosine under a tangent.
Term graph_cosine(Graph *graph, Term x);
Term graph_power(Graph *graph, Term x, Term y);

#endif
