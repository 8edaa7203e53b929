// The rows of runs that lanes have finished out of turn, kept until their turn comes.
#ifndef STUDY_SWEEP_EARLY_ROWS_H
#define STUDY_SWEEP_EARLY_ROWS_H

#include "base/list.h"
#include "io/stream.h"
#include "solver/system/outcome.h"

enum { MAX_CHUNK_RUNS = 512 };

typedef struct {
    bool is_done; // otherwise the run is still to be made, by itself
    bool took_lane;
    size_t first, count; // of its bytes
    Work work;
} EarlyRun;

// For the runs of one chunk.
typedef struct {
    Arena *arena;
    Text text;
    EarlyRun runs[MAX_CHUNK_RUNS];
} EarlyRows;

// Where one run's rows gather. It breaks if they are too many to hold.
typedef struct {
    Stream stream;
    Arena *arena;
    Text text;
    char buffer[4096];
} Draft;

void early_rows_clear(EarlyRows *early, size_t runs);
bool early_rows_have_room(const EarlyRows *early);

Stream *draft_begin(Draft *draft, Arena *arena);
// Keeps the draft as the rows of the chunk's run of this index, unless it has broken.
void early_rows_keep(EarlyRows *early, size_t index, Draft *draft, Work work, bool took_lane);

#endif
