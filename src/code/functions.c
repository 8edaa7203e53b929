#include "code/functions.h"

#include "code/graph.h"
#include "code/special.h"

// The records that other rules refer to stand first in the table.
enum { IF, POW, SIN, COS, SINH, COSH, EXP, EXPM1, LOG, GAMMA, DIGAMMA, EXPREL_SLOPE };
// The rounding error of repeated multiplication grows with the power, and that of pow does not.
enum { LARGEST_MULTIPLIED_POWER = 16 };

static const Term none = {0, 0}, one = {0, 1};

static bool is_cheap_power(double n) {
    return 2 * n == floor(2 * n) && fabs(n) <= LARGEST_MULTIPLIED_POWER;
}

// pow is slow, and an exponent that is a parameter, such as Hill's, is often a small whole number.
static double power(double x, double y) {
    if (y == 1 || y == 2)
        return y == 1 ? x : x * x;
    return y == 3 ? x * x * x : y == 4 ? (x * x) * (x * x) : pow(x, y);
}

static Term call(Graph *g, int function, Term x) {
    return function_apply(g, &functions[function], x, none);
}
static Term square(Graph *g, Term x) {
    return multiply(g, x, x);
}
static Term inverse(Graph *g, Term x) {
    return divide(g, one, x);
}
static Term root(Graph *g, Term x) {
    return graph_apply(g, OP_SQRT, x, none, none);
}
static Term hypot_squared(Graph *g, Term x, Term y) {
    return add(g, square(g, x), square(g, y));
}
static Term one_less_square(Graph *g, Term x) {
    return multiply(g, subtract(g, one, x), add(g, one, x));
}

// The derivative of f = x^y by x, which is y x^(y-1). If y is fixed for a run, y f/x saves a second
// call of pow. That is 0/0 at x = 0, so there y 0^(y-1) is used, which the prologue computes.
static Term power_slope(Graph *g, Term x, Term y, Term f) {
    const Term less = subtract(g, y, one);
    if (term_flags(g, y) & VARIES || (!y.node && is_cheap_power(less.number)))
        return multiply(g, y, graph_power(g, x, less));
    return multiply(g, y, graph_select(g, x, divide(g, f, x), graph_power(g, none, less)));
}

#define SLOPE(name, formula)                                                                       \
    static Term name(Graph *g, Term x, Term y, Term f) {                                           \
        (void)g, (void)x, (void)y, (void)f;                                                        \
        return formula;                                                                            \
    }

// clang-format off
SLOPE(d_sin,     call(g, COS, x))
SLOPE(d_cos,     negate(g, call(g, SIN, x)))
SLOPE(d_tan,     add(g, one, square(g, f)))
SLOPE(d_asin,    inverse(g, root(g, one_less_square(g, x))))
SLOPE(d_acos,    negate(g, d_asin(g, x, y, f)))
SLOPE(d_atan,    inverse(g, hypot_squared(g, x, one)))
SLOPE(d_sinh,    call(g, COSH, x))
SLOPE(d_cosh,    call(g, SINH, x))
SLOPE(d_tanh,    one_less_square(g, f))
SLOPE(d_asinh,   inverse(g, call(g, COSH, f)))
SLOPE(d_acosh,   inverse(g, call(g, SINH, f)))
SLOPE(d_atanh,   inverse(g, one_less_square(g, x)))
SLOPE(d_exp,     f)
SLOPE(d_expm1,   call(g, EXP, x))
SLOPE(d_log,     inverse(g, x))
SLOPE(d_log10,   divide(g, number(1 / M_LN10), x))
SLOPE(d_log2,    divide(g, number(1 / M_LN2), x))
SLOPE(d_log1p,   inverse(g, add(g, one, x)))
SLOPE(d_cbrt,    divide(g, number(1. / 3), square(g, f)))
SLOPE(d_erf,     multiply(g, number(M_2_SQRTPI), call(g, EXP, negate(g, square(g, x)))))
SLOPE(d_erfc,    negate(g, d_erf(g, x, y, f)))
SLOPE(d_gamma,   multiply(g, f, call(g, DIGAMMA, x)))
SLOPE(d_lgamma,  call(g, DIGAMMA, x))
SLOPE(d_exprel,  call(g, EXPREL_SLOPE, x))
SLOPE(dx_pow,    power_slope(g, x, y, f))
SLOPE(dy_pow,    multiply(g, f, call(g, LOG, x)))
SLOPE(dx_atan2,  divide(g, y, hypot_squared(g, x, y)))
SLOPE(dy_atan2,  negate(g, divide(g, x, hypot_squared(g, x, y))))
SLOPE(dx_hypot,  divide(g, x, f))
SLOPE(dy_hypot,  divide(g, y, f))

#define BUILD(name, formula) static Term name(Graph *g, Term x, Term y) { (void)y; return formula; }

BUILD(build_sqrt,      root(g, x))
BUILD(build_factorial, call(g, GAMMA, add(g, x, one)))
BUILD(build_abs,       graph_select(g, graph_kink(g, x), negate(g, x), x))
BUILD(build_min,       graph_select(g, graph_kink(g, subtract(g, x, y)), x, y))
BUILD(build_max,       graph_select(g, graph_kink(g, subtract(g, x, y)), y, x))
BUILD(build_sign,      graph_switch(g, OP_SIGN, x))
BUILD(build_heaviside, subtract(g, one, graph_switch(g, OP_NEGATIVE, x)))
BUILD(build_floor,     graph_switch(g, OP_FLOOR, x))
BUILD(build_ceil,      negate(g, build_floor(g, negate(g, x), y)))
BUILD(build_mod,       subtract(g, x, multiply(g, y, build_floor(g, graph_apply(g, OP_QUOTIENT, x, y, none), y))))

const Function functions[] = {
    [IF]   = {"if", .arity = 3},
    [POW]  = {"pow",   2, .value2 = power, {dx_pow, dy_pow}, graph_power, .shape = SHAPE_POWER},
    [SIN]  = {"sin",   1, sin,   .slope = {d_sin}, .shape = SHAPE_SINE},
    [COS]  = {"cos",   1, cos,   .slope = {d_cos}, .shape = SHAPE_COSINE},
    [SINH] = {"sinh",  1, sinh,  .slope = {d_sinh}, .shape = SHAPE_EXPONENTIAL},
    [COSH] = {"cosh",  1, cosh,  .slope = {d_cosh}, .shape = SHAPE_COSH},
    [EXP]  = {"exp",   1, exp,   .slope = {d_exp}, .shape = SHAPE_EXPONENTIAL},
    [EXPM1] = {"expm1", 1, expm1, .slope = {d_expm1}, .shape = SHAPE_EXPONENTIAL},
    [LOG]  = {"log",   1, log,   .slope = {d_log}, .most = INFINITY},
    [GAMMA] = {"gamma", 1, tgamma, .slope = {d_gamma}, .shape = SHAPE_GAMMA},
    [DIGAMMA] = {"lgamma'", 1, digamma, .is_internal = true, .shape = SHAPE_DIGAMMA},
    [EXPREL_SLOPE] = {"exprel'", 1, exprel_slope, .is_internal = true, .shape = SHAPE_EXPONENTIAL},
    {"ln",    1, log,   .slope = {d_log}, .most = INFINITY},
    {"log10", 1, log10, .slope = {d_log10}, .most = INFINITY},
    {"log2",  1, log2,  .slope = {d_log2}, .most = INFINITY},
    {"log1p", 1, log1p, .slope = {d_log1p}, .least = -1, .most = INFINITY},
    {"tan",   1, tan,   .slope = {d_tan}, .shape = SHAPE_TANGENT},
    {"asin",  1, asin,  .slope = {d_asin}, .least = -1, .most = 1},
    {"acos",  1, acos,  .slope = {d_acos}, .least = -1, .most = 1},
    {"atan",  1, atan,  .slope = {d_atan}, .shape = SHAPE_SIGMOID},
    {"tanh",  1, tanh,  .slope = {d_tanh}, .shape = SHAPE_SIGMOID},
    {"asinh", 1, asinh, .slope = {d_asinh}, .shape = SHAPE_SIGMOID},
    {"acosh", 1, acosh, .slope = {d_acosh}, .least = 1, .most = INFINITY},
    {"atanh", 1, atanh, .slope = {d_atanh}, .least = -1, .most = 1},
    {"cbrt",  1, cbrt,  .slope = {d_cbrt}},
    {"erf",   1, erf,   .slope = {d_erf}, .shape = SHAPE_SIGMOID},
    {"erfc",  1, erfc,  .slope = {d_erfc}, .shape = SHAPE_SIGMOID},
    {"lgamma", 1, log_gamma, .slope = {d_lgamma}, .shape = SHAPE_LOG_GAMMA},
    {"exprel", 1, exprel, .slope = {d_exprel}, .shape = SHAPE_EXPONENTIAL},
    {"atan2", 2, .value2 = atan2, {dx_atan2, dy_atan2}, .shape = SHAPE_ANGLE},
    {"hypot", 2, .value2 = hypot, {dx_hypot, dy_hypot}, .shape = SHAPE_HYPOT},
    {"sqrt",      1, .build = build_sqrt},
    {"factorial", 1, .build = build_factorial},
    {"abs",       1, .build = build_abs},
    {"sign",      1, .build = build_sign},
    {"heaviside", 1, .build = build_heaviside},
    {"floor",     1, .build = build_floor},
    {"ceil",      1, .build = build_ceil},
    {"mod",       2, .build = build_mod},
    {"min",       2, .build = build_min, .folds = true},
    {"max",       2, .build = build_max, .folds = true},
};
// clang-format on

const size_t function_count = COUNT_OF(functions);

const Function *function_find(const char *name) {
    for (size_t i = 0; i < function_count; i++)
        if (strcmp(functions[i].name, name) == 0)
            return &functions[i];
    return NULL;
}

bool function_is_choice(const Function *function) {
    return function == &functions[IF];
}

static Term call_as_is(Graph *graph, const Function *function, Term x, Term y) {
    const Op op = function->value1 ? OP_CALL1 : OP_CALL2;
    return x.node || y.node ? graph_call(graph, op, (size_t)(function - functions), x, y)
                            : number(op_value(op, function, x.number, y.number, 0));
}

Term function_apply(Graph *graph, const Function *function, Term x, Term y) {
    return function->build ? function->build(graph, x, y) : call_as_is(graph, function, x, y);
}

// A small whole or half power is a few multiplications and a root, at a fraction of the cost of
// pow.
Term graph_power(Graph *graph, Term x, Term y) {
    const double n = y.number;
    if (!x.node || y.node || !is_cheap_power(n))
        return call_as_is(graph, &functions[POW], x, y);
    if (n <= 0)
        return n == 0 ? one : inverse(graph, graph_power(graph, x, number(-n)));
    if (n <= 1)
        return n == 1 ? x : root(graph, x);
    // x^1.5 has its own operation, since the product rule on x*sqrt(x) would give NaN at x = 0.
    if (n != floor(n))
        return multiply(graph, graph_power(graph, x, number(n - 1.5)),
                        graph_apply(graph, OP_SQRT_CUBED, x, none, none));
    Term even = square(graph, graph_power(graph, x, number(floor(n / 2))));
    return fmod(n, 2) == 0 ? even : multiply(graph, even, x);
}

Term graph_cosine(Graph *graph, Term x) {
    return call(graph, COS, x);
}

// If sign * term is exp(u), the node of u; otherwise 0.
static NodeId exponent_of(const Graph *graph, Term term, double sign) {
    const Node *node = term.node ? graph_at(graph, term.node) : NULL;
    if (node && node->op == OP_NEGATE)
        return exponent_of(graph, term_of(node->operand[0]), -sign);
    return node && sign == 1 && node->op == OP_CALL1 && node->function == EXP ? node->operand[0]
                                                                              : 0;
}

Term graph_sum(Graph *graph, Term a, Term b, bool subtracts) {
    const double sign = subtracts ? -1 : 1, constant = a.node ? sign * b.number : a.number;
    const NodeId u = fabs(constant) != 1 ? 0
                     : a.node            ? exponent_of(graph, a, -constant)
                                         : exponent_of(graph, b, -constant * sign);
    if (u)
        return multiply(graph, number(-constant), call(graph, EXPM1, term_of(u)));
    return subtracts ? subtract(graph, a, b) : add(graph, a, b);
}
