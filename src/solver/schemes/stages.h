// The parts from which a one-step method writes its step as a program.
//
// The program has no branches and checks nothing, so it serves a single run, many runs in lanes,
// and the interpreter. one_step.h runs it, and after a NaN or a bad pivot repeats it with checks.
#ifndef SOLVER_SCHEMES_STAGES_H
#define SOLVER_SCHEMES_STAGES_H

#include "solver/workspace/solver_code.h"

// What the program of a step may run.
typedef enum { RUN_RHS, RUN_JACOBIAN, RUN_TIME_SLOPE, RUN_FACTOR, RUN_SOLVE, CALLEE_COUNT } Callee;

// The programs by Callee. `unrolled` may be NULL.
const Program *const *stages_callees(const SystemCode *system, const Unrolled *unrolled);

// The registers that every such program has.
typedef struct {
    Ref t, t_end, h, rtol; // h is signed
    Ref state, atol;
    Ref before;    // the state at the start of the last attempt
    Ref deviation; // the local error
    Ref lowest;    // the least that each state was at any stage, if some must not be negative
    Ref error, stiffness, breakdown; // see Attempt
} StepRegisters;

typedef struct {
    Kernel *k;
    const SystemCode *system;
    size_t size;
    Ref y, f; // the system's own
    StepRegisters at;
    const Program *const *callees;
} Stages;

Stages stages_create(const SolverCode *code);
// Begins the program of an attempt, and a statement over the states.
void stages_begin(const Stages *s);

// Describes a program that has been written.
Attempt stages_attempt(const Stages *s, const Program *program, int order);
// Adds a vector that an accepted attempt passes on to the next.
void stages_carry(const Stages *s, Attempt *attempt, Ref from, Ref to);

// Begins the interpolant's program. Its speed matters less than its length, so it prefers loops.
static inline void stages_begin_interpolant(const Stages *s) {
    s->k->shortest_loop = 2;
    kernel_each(s->k, s->size);
}

// The sum of weight_j term_j, over the weights that are not zero.
Ref stages_combine(const Stages *s, const double *weight, const Ref *term, size_t count);

// scale * sum of weight_j term_j. The processor has to wait for the last term, which comes from the
// stage just before. So its factor, scale * weight, is worked out in advance.
typedef struct {
    const double *weight;
    size_t count;
    Ref scale, last_factor;
} Increment;

// Works out that factor. This ends the statement.
Increment stages_increment(const Stages *s, Ref scale, const double *weight, size_t count);
// base + scale * sum of weight_j term_j
Ref stages_advance(const Stages *s, Ref base, Increment increment, const Ref *term);

// Evaluates f at the system's y and at t + c h, and begins a statement over the states.
void stages_evaluate(const Stages *s, double c);

// `value` if x is finite, and otherwise NaN: (x - x) + value.
static inline Ref stages_if_finite(const Stages *s, Ref x, Ref value) {
    return kernel_apply(s->k, OP_SUB_ADD, x, x, value);
}

// 1 / tolerance, for a step that ends at `y`; NaN if that is not finite.
Ref stages_weight(const Stages *s, Ref y);
// Sets `squares` to the square of x times its weight. kernel_sum then adds them up.
void stages_square(const Stages *s, Ref squares, Ref x, Ref weight);

#endif
