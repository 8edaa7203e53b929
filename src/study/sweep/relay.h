// Hands out runs to threads in chunks, and passes their rows on in run order.
//
// Each chunk writes into one of a ring of buffers. Whoever finishes the oldest chunk writes out
// all that are ready. A thread waits when the ring is full, or when its buffer is and the chunk is
// not the oldest; so memory is bounded however long the runs or slow the reader.
#ifndef STUDY_SWEEP_RELAY_H
#define STUDY_SWEEP_RELAY_H

#include "base/arena.h"
#include "io/stream.h"

#include <pthread.h>
#include <stdatomic.h>

enum { CHUNK_BYTES = 1 << 20 };

typedef struct Relay Relay;

typedef struct {
    Stream stream;
    uint64_t first, count; // of its runs
    Relay *relay;
    uint64_t ticket;
    bool finished;
    char padding[64]; // keeps two threads' streams off one cache line
} Chunk;

struct Relay {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Stream *out;
    Chunk *ring;
    size_t ring_size, threads;
    uint64_t next_run, end_run;
    uint64_t next_ticket, oldest_ticket;
    atomic_bool stopped;
};

void relay_create(Arena *arena, Relay *relay, Stream *out, size_t threads, uint64_t first_run,
                  uint64_t end_run);
// Up to `wanted` runs; fewer near the end, but a multiple of `grain` while there are as many.
// NULL when none are left, or the relay has stopped.
Chunk *relay_claim(Relay *relay, uint64_t wanted, uint64_t grain);
void relay_finish(Chunk *chunk);
// No chunk but the oldest is written after this.
void relay_stop(Relay *relay);

static inline bool relay_is_stopped(Relay *relay) {
    return atomic_load_explicit(&relay->stopped, memory_order_relaxed);
}

#endif
