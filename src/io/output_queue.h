// Hands out runs to threads in chunks, and passes their rows on in run order.
//
// Each chunk writes into one of a ring of buffers. Whoever finishes the oldest chunk writes out
// all that are ready. A thread waits when the ring is full, or when its buffer is and the chunk is
// not the oldest; so memory is bounded however long the runs or slow the reader.
#ifndef IO_OUTPUT_QUEUE_H
#define IO_OUTPUT_QUEUE_H

#include "base/arena.h"
#include "io/stream.h"

#include <pthread.h>
#include <stdatomic.h>

enum { CHUNK_BYTES = 1 << 20 };

typedef struct OutputQueue OutputQueue;

typedef struct {
    Stream stream;
    uint64_t first, count; // of its runs
    OutputQueue *queue;
    uint64_t ticket; // its place in the order of output
    bool finished;
    char padding[64]; // keeps two threads' streams off one cache line
} Chunk;

struct OutputQueue {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Stream *out;
    Chunk *ring;
    size_t ring_size, threads;
    uint64_t next_run, end_run;
    uint64_t next_ticket, oldest_ticket;
    atomic_bool stopped;
};

void queue_create(Arena *arena, OutputQueue *queue, Stream *out, size_t threads, uint64_t first_run,
                  uint64_t end_run);
// The next `wanted` runs, or fewer near the end so that every thread gets some. The count is
// rounded up to a multiple of `grain`. NULL when no runs are left, or the queue has stopped.
Chunk *queue_claim(OutputQueue *queue, uint64_t wanted, uint64_t grain);
void queue_finish(Chunk *chunk);
// No chunk but the oldest is written after this.
void queue_stop(OutputQueue *queue);

static inline bool queue_is_stopped(OutputQueue *queue) {
    return atomic_load_explicit(&queue->stopped, memory_order_relaxed);
}

// A Monitor's tick, which ends a run once the queue has stopped.
static inline bool queue_goes_on(void *queue, double done) {
    (void)done;
    return !queue_is_stopped(queue);
}

#endif
