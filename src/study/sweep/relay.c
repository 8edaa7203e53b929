#include "study/sweep/relay.h"

void relay_stop(Relay *relay) {
    pthread_mutex_lock(&relay->lock);
    relay->stopped = true;
    pthread_cond_broadcast(&relay->changed);
    pthread_mutex_unlock(&relay->lock);
}

// Only the owner of the oldest chunk calls this, so it needs no lock.
static bool write_out(Relay *relay, const char *bytes, size_t count) {
    stream_write(relay->out, bytes, count);
    stream_flush(relay->out);
    if (relay->out->broken)
        relay_stop(relay);
    return !relay->out->broken;
}

static bool deliver_in_turn(void *context, const char *bytes, size_t count) {
    Chunk *chunk = context;
    Relay *relay = chunk->relay;
    pthread_mutex_lock(&relay->lock);
    while (relay->oldest_ticket != chunk->ticket && !relay->stopped)
        pthread_cond_wait(&relay->changed, &relay->lock);
    const bool in_turn = relay->oldest_ticket == chunk->ticket;
    pthread_mutex_unlock(&relay->lock);
    return in_turn && write_out(relay, bytes, count);
}

static void destroy(void *context) {
    Relay *relay = context;
    pthread_mutex_destroy(&relay->lock);
    pthread_cond_destroy(&relay->changed);
}

void relay_create(Arena *arena, Relay *relay, Stream *out, size_t threads, uint64_t first_run,
                  uint64_t end_run) {
    *relay = (Relay){.out = out,
                     .ring_size = 4 * threads,
                     .threads = threads,
                     .next_run = first_run,
                     .end_run = end_run};
    relay->ring = NEW(arena, Chunk, relay->ring_size);
    for (size_t i = 0; i < relay->ring_size; i++) {
        char *buffer = NEW(arena, char, CHUNK_BYTES);
        relay->ring[i] =
            (Chunk){{buffer, buffer, buffer + CHUNK_BYTES, deliver_in_turn, &relay->ring[i], false},
                    .relay = relay};
    }
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->changed, NULL);
    arena_defer(arena, destroy, relay);
}

Chunk *relay_claim(Relay *relay, uint64_t wanted, uint64_t grain) {
    Chunk *chunk = NULL;
    pthread_mutex_lock(&relay->lock);
    while (relay->next_ticket - relay->oldest_ticket == relay->ring_size && !relay->stopped)
        pthread_cond_wait(&relay->changed, &relay->lock);
    const uint64_t left = relay->end_run - relay->next_run,
                   share = left / relay->threads + (left < relay->threads);
    if (left > 0 && !relay->stopped) {
        const uint64_t count = ((wanted < share ? wanted : share) + grain - 1) / grain * grain;
        chunk = &relay->ring[relay->next_ticket % relay->ring_size];
        chunk->ticket = relay->next_ticket++;
        chunk->first = relay->next_run;
        chunk->count = count < left ? count : left;
        relay->next_run += chunk->count;
    }
    pthread_mutex_unlock(&relay->lock);
    return chunk;
}

void relay_finish(Chunk *chunk) {
    Relay *relay = chunk->relay;
    pthread_mutex_lock(&relay->lock);
    chunk->finished = true;
    for (bool oldest = chunk->ticket == relay->oldest_ticket; oldest && chunk->finished;) {
        pthread_mutex_unlock(&relay->lock);
        Stream *stream = &chunk->stream;
        if (!stream->broken)
            write_out(relay, stream->start, (size_t)(stream->next - stream->start));
        stream->next = stream->start;
        pthread_mutex_lock(&relay->lock);
        chunk->finished = false;
        // After a stop the oldest chunk may lack runs, so nothing may follow it.
        oldest = !relay->stopped;
        if (oldest)
            chunk = &relay->ring[++relay->oldest_ticket % relay->ring_size];
        pthread_cond_broadcast(&relay->changed);
    }
    pthread_mutex_unlock(&relay->lock);
}
