#include "io/output_queue.h"

// More would cost memory, and fewer would make the threads wait sooner behind a slow chunk.
enum { CHUNKS_PER_THREAD = 4 };

void queue_stop(OutputQueue *queue) {
    pthread_mutex_lock(&queue->lock);
    queue->stopped = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

// Only the owner of the oldest chunk calls this, so it needs no lock.
static bool write_out(OutputQueue *queue, const char *bytes, size_t count) {
    stream_write(queue->out, bytes, count);
    stream_flush(queue->out);
    if (queue->out->broken)
        queue_stop(queue);
    return !queue->out->broken;
}

static bool deliver_in_turn(void *context, const char *bytes, size_t count) {
    Chunk *chunk = context;
    OutputQueue *queue = chunk->queue;
    pthread_mutex_lock(&queue->lock);
    while (queue->oldest_ticket != chunk->ticket && !queue->stopped)
        pthread_cond_wait(&queue->changed, &queue->lock);
    const bool in_turn = queue->oldest_ticket == chunk->ticket;
    pthread_mutex_unlock(&queue->lock);
    return in_turn && write_out(queue, bytes, count);
}

static void destroy(void *context) {
    OutputQueue *queue = context;
    pthread_mutex_destroy(&queue->lock);
    pthread_cond_destroy(&queue->changed);
}

void queue_create(Arena *arena, OutputQueue *queue, Stream *out, size_t threads, uint64_t first_run,
                  uint64_t end_run) {
    *queue = (OutputQueue){.out = out,
                           .ring_size = CHUNKS_PER_THREAD * threads,
                           .threads = threads,
                           .next_run = first_run,
                           .end_run = end_run};
    queue->ring = NEW(arena, Chunk, queue->ring_size);
    for (size_t i = 0; i < queue->ring_size; i++) {
        char *buffer = NEW(arena, char, CHUNK_BYTES);
        queue->ring[i] =
            (Chunk){{buffer, buffer, buffer + CHUNK_BYTES, deliver_in_turn, &queue->ring[i], false},
                    .queue = queue};
    }
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
    arena_defer(arena, destroy, queue);
}

Chunk *queue_claim(OutputQueue *queue, uint64_t wanted, uint64_t grain) {
    Chunk *chunk = NULL;
    pthread_mutex_lock(&queue->lock);
    while (queue->next_ticket - queue->oldest_ticket == queue->ring_size && !queue->stopped)
        pthread_cond_wait(&queue->changed, &queue->lock);
    const uint64_t left = queue->end_run - queue->next_run,
                   part = left / queue->threads + (left < queue->threads);
    if (left > 0 && !queue->stopped) {
        const uint64_t count = ((wanted < part ? wanted : part) + grain - 1) / grain * grain;
        chunk = &queue->ring[queue->next_ticket % queue->ring_size];
        chunk->ticket = queue->next_ticket++;
        chunk->first = queue->next_run;
        chunk->count = count < left ? count : left;
        queue->next_run += chunk->count;
    }
    pthread_mutex_unlock(&queue->lock);
    return chunk;
}

void queue_finish(Chunk *chunk) {
    OutputQueue *queue = chunk->queue;
    pthread_mutex_lock(&queue->lock);
    chunk->finished = true;
    for (bool oldest = chunk->ticket == queue->oldest_ticket; oldest && chunk->finished;) {
        pthread_mutex_unlock(&queue->lock);
        Stream *stream = &chunk->stream;
        if (!stream->broken)
            write_out(queue, stream->start, (size_t)(stream->next - stream->start));
        stream->next = stream->start;
        pthread_mutex_lock(&queue->lock);
        chunk->finished = false;
        // After a stop the oldest chunk may lack runs, so nothing may follow it.
        oldest = !queue->stopped;
        if (oldest)
            chunk = &queue->ring[++queue->oldest_ticket % queue->ring_size];
        pthread_cond_broadcast(&queue->changed);
    }
    pthread_mutex_unlock(&queue->lock);
}
