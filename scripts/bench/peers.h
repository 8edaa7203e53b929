// CVODE and GSL's msbdf on a compiled problem. A peer keeps its workspace from run to run.
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include "testset.h"

#include <stdbool.h>

typedef struct {
    const CompiledProblem *problem;
    double k1;
    const double *initial;
    double t_end, rtol, atol;
} Task;

typedef struct {
    const char *name;
    // The task must outlive the solver; only its k1 may change.
    void *(*create)(Task *task);
    bool (*solve)(void *solver, double *y);
    void (*destroy)(void *solver);
} Peer;

extern const Peer cvode_peer, msbdf_peer;

#endif
