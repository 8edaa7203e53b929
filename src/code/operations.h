// The operations that graphs and programs are made of, each defined once. Constant folding, the
// interpreter, the vector loops and the search for a NaN all expand this list, so they agree to the
// last bit.
#ifndef CODE_OPERATIONS_H
#define CODE_OPERATIONS_H

#include "base/numeric.h"
#include "code/functions.h"
#include "code/table.h"

// X(name, operands, value in terms of A, B, C, the function F and the table T).
//
// In C, NaN < 0 is false, so if(x < 0, 1, 2) would hide a NaN in x. Here a test of NaN gives NaN.
// clang-format off
#define OPERATIONS(X)                                           \
    X(COPY,        1, A)                                        \
    X(NEGATE,      1, -A)                                       \
    X(ADD,         2, A + B)                                    \
    X(SUBTRACT,    2, A - B)                                    \
    X(MULTIPLY,    2, A * B)                                    \
    X(DIVIDE,      2, A / B)                                    \
    X(SQRT,        1, sqrt(A))                                  \
    X(SQRT_CUBED,  1, A * sqrt(A))                              \
    X(CALL1,       1, F->value1(A))                             \
    X(CALL2,       2, F->value2(A, B))                          \
    X(QUOTIENT,    2, quotient_for_floor(A, B))                 \
    X(TABLE,       2, table_value(T, A, B))                     \
    X(TABLE_SLOPE, 2, table_slope(T, A, B))                     \
    X(SELECT,      3, A == 0 ? C : isnan(A) ? A : B)            \
    /* The step functions, in the order of SwitchKind. */       \
    X(NEGATIVE,    1, A < 0 ? 1 : A >= 0 ? 0 : A)               \
    X(NONPOSITIVE, 1, A <= 0 ? 1 : A > 0 ? 0 : A)               \
    X(ZERO,        1, A == 0 ? 1 : isnan(A) ? A : 0)            \
    X(SIGN,        1, sign_of(A))                               \
    X(FLOOR,       1, floor(A))                                 \
    X(PIECE,       1, table_piece(T, A))                        \
    /* A step function A, held at its mode B unless that is NaN. */ \
    X(HOLD,        2, isnan(A) || isnan(B) ? A : B)             \
    /* For the solver's kernels; they have no derivative. */    \
    X(ABS,         1, fabs(A))                                  \
    X(LARGER,      2, larger(A, B))                             \
    X(SMALLER,     2, smaller(A, B))                            \
    /* Pairs, which save the interpreter a jump. Both halves are rounded. */ \
    X(ADD_ADD,     3, (A + B) + C)                              \
    X(ADD_SUB,     3, (A + B) - C)                              \
    X(ADD_MUL,     3, (A + B) * C)                              \
    X(ADD_FROM,    3, C - (A + B))                              \
    X(SUB_ADD,     3, (A - B) + C)                              \
    X(SUB_SUB,     3, (A - B) - C)                              \
    X(SUB_MUL,     3, (A - B) * C)                              \
    X(SUB_FROM,    3, C - (A - B))                              \
    X(MUL_ADD,     3, A * B + C)                                \
    X(MUL_SUB,     3, A * B - C)                                \
    X(MUL_MUL,     3, A * B * C)                                \
    X(MUL_FROM,    3, C - A * B)
// clang-format on

#define AS_CONSTANT(name, operands, value) OP_##name,
typedef enum {
    OPERATIONS(AS_CONSTANT) OP_LOOP, // these three in programs only
    OP_RUN,                          // calls another program
    OP_END,
    OP_CONSTANT, // the leaves, in graphs only
    OP_TIME,
    OP_STATE,
    OP_PARAMETER,
} Op;
#undef AS_CONSTANT

// a/b, for use in mod(a, b) = a - b floor(a/b). In doubles 1.7/0.1 rounds up to 17, which would
// make mod(1.7, 0.1) negative. Such a quotient is moved down to the next double.
static inline double quotient_for_floor(double a, double b) {
    double q = a / b;
    return q == floor(q) && (a - b * q) / b < 0 ? nextafter(q, -INFINITY) : q;
}

// The two operations that a fused one stands for. `reversed` has the inner result on the right.
typedef struct {
    Op inner, outer;
    bool reversed;
} Fusion;

// OPERATIONS orders the fused ones by their inner operation, and then by the outer: add, subtract,
// multiply, subtract from. op_fuse and op_split rely on that.
enum { FUSIONS_PER_INNER = OP_SUB_ADD - OP_ADD_ADD, FUSED_FROM = OP_ADD_FROM - OP_ADD_ADD };

static inline bool op_can_fuse(Op op) {
    return op >= OP_ADD && op <= OP_MULTIPLY;
}

static inline Op op_fuse(Fusion fusion) {
    const int outer =
        fusion.outer == OP_SUBTRACT && fusion.reversed ? FUSED_FROM : (int)fusion.outer - OP_ADD;
    return (Op)(OP_ADD_ADD + FUSIONS_PER_INNER * ((int)fusion.inner - OP_ADD) + outer);
}

static inline Fusion op_split(Op fused) {
    const int index = (int)fused - OP_ADD_ADD, outer = index % FUSIONS_PER_INNER;
    return (Fusion){(Op)(OP_ADD + index / FUSIONS_PER_INNER),
                    outer == FUSED_FROM ? OP_SUBTRACT : (Op)(OP_ADD + outer), outer == FUSED_FROM};
}

static inline int op_operands(Op op) {
#define AS_COUNT(name, operands, value) operands,
    static const char counts[OP_PARAMETER + 1] = {OPERATIONS(AS_COUNT)};
#undef AS_COUNT
    return counts[op];
}

static inline bool op_is_step(Op op) {
    return op >= OP_NEGATIVE && op <= OP_HOLD;
}

static inline bool op_reads_table(Op op) {
    return op == OP_TABLE || op == OP_TABLE_SLOPE || op == OP_PIECE;
}

static inline double op_value_with(Op op, const Function *F, const Table *T, double A, double B,
                                   double C) {
#define AS_CASE(name, operands, value)                                                             \
    case OP_##name: return value;
    switch (op) {
        OPERATIONS(AS_CASE)
    default: return NAN;
    }
#undef AS_CASE
}

// For an operation that reads no table.
static inline double op_value(Op op, const Function *F, double A, double B, double C) {
    return op_value_with(op, F, NULL, A, B, C);
}

#endif
