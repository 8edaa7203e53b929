// The rows of runs that lanes have finished out of turn, held until their turn comes.
#ifndef STUDY_SWEEP_HELD_ROWS_H
#define STUDY_SWEEP_HELD_ROWS_H

#include "base/list.h"
#include "io/stream.h"
#include "solver/outcome.h"

enum { MAX_CHUNK_RUNS = 512 };

typedef struct {
    bool is_done; // otherwise the run is still to be made, by itself
    bool took_lane;
    size_t first, count; // of its bytes
    Work work;
} HeldRun;

// For the runs of one chunk.
typedef struct {
    Arena *arena;
    Text text;
    HeldRun runs[MAX_CHUNK_RUNS];
} HeldRows;

// Where one run's rows gather. It breaks if they are too many to hold.
typedef struct {
    Stream stream;
    Arena *arena;
    Text text;
    char buffer[4096];
} Draft;

void held_rows_clear(HeldRows *held, size_t runs);
bool held_rows_have_room(const HeldRows *held);

Stream *draft_begin(Draft *draft, Arena *arena);
// Makes the draft the rows of the chunk's run of this index. NULL if it has broken.
HeldRun *held_rows_keep(HeldRows *held, size_t index, Draft *draft, const Work *work);

#endif
