// CVODE, IDA and GSL on a compiled model. A peer keeps its workspace from run to run.
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

#include "compiled_model.h"

#include <stdbool.h>

typedef struct {
    const CompiledModel *model;
    double rtol, atol;
    size_t rows; // the states are wanted at the ends of this many equal parts of the span
    double swept;
} Task;

typedef struct {
    const char *name;
    // The task must outlive the solver; only its `swept` may change.
    void *(*create)(Task *task);
    // Writes the rows one after another. False if it fails.
    bool (*solve)(void *solver, double *rows);
    void (*destroy)(void *solver);
} Peer;

// The first three are CVODE: BDF with a dense matrix or KLU, and Adams with no matrix.
typedef enum {
    PEER_DENSE,
    PEER_KLU,
    PEER_ADAMS,
    PEER_MSBDF,
    PEER_RK8PD,
    PEER_IDA_DENSE,
    PEER_IDA_KLU,
    PEER_COUNT
} PeerId;

extern const Peer peers[PEER_COUNT];

// Opens a shared library made of model_to_c's output. Prints the reason if it returns NULL.
const CompiledModel *open_model(const char *path);

// IDA takes the models with constraints, and the others take the rest.
static inline bool peer_suits(PeerId peer, const CompiledModel *model) {
    return (peer == PEER_IDA_DENSE || peer == PEER_IDA_KLU) == (model->algebraic != NULL);
}

static inline double row_time(const Task *task, size_t row) {
    const CompiledModel *model = task->model;
    return model->t_end -
           (model->t_end - model->t_start) * (double)(task->rows - 1 - row) / (double)task->rows;
}

#endif
