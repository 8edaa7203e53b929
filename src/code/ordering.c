#include "code/ordering.h"

#include <stdlib.h>

typedef struct {
    uint32_t *start, *neighbour;
    uint32_t *visit, visits; // the last search that reached each state
    uint64_t *queue;         // degree << 32 | state, so that sorting puts low degrees first
} Adjacency;

// The pattern and its transpose together. An edge listed twice does no harm.
static Adjacency connect(Arena *arena, const Pattern *pattern) {
    const size_t n = pattern->size;
    Adjacency graph = {.start = NEW(arena, uint32_t, n + 1),
                       .neighbour = NEW(arena, uint32_t, 2 * pattern_entries(pattern)),
                       .visit = NEW(arena, uint32_t, n),
                       .queue = NEW(arena, uint64_t, n)};
    for (size_t row = 0; row < n; row++) {
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++) {
            graph.start[row]++;
            graph.start[pattern->column[e]]++;
        }
    }
    for (size_t i = 0; i < n; i++)
        graph.start[i + 1] += graph.start[i];
    for (uint32_t row = 0; row < n; row++) {
        for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++) {
            graph.neighbour[--graph.start[row]] = pattern->column[e];
            graph.neighbour[--graph.start[pattern->column[e]]] = row;
        }
    }
    return graph;
}

static int ascending(const void *a, const void *b) {
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

// Fills the queue with the component of `root`, breadth first, and returns its size.
static size_t search(Adjacency *graph, uint32_t root) {
    size_t count = 0;
    graph->queue[count++] = root;
    graph->visit[root] = ++graph->visits;
    for (size_t head = 0; head < count; head++) {
        uint32_t state = (uint32_t)graph->queue[head];
        size_t first = count;
        for (size_t e = graph->start[state]; e < graph->start[state + 1]; e++) {
            uint32_t other = graph->neighbour[e];
            if (graph->visit[other] != graph->visits) {
                graph->visit[other] = graph->visits;
                graph->queue[count++] =
                    (uint64_t)(graph->start[other + 1] - graph->start[other]) << 32 | other;
            }
        }
        if (count - first > 1)
            qsort(graph->queue + first, count - first, sizeof *graph->queue, ascending);
    }
    return count;
}

uint32_t *narrow_ordering(Arena *arena, const Pattern *pattern) {
    uint32_t *position = NEW(arena, uint32_t, pattern->size);
    Arena *scratch = arena_child(arena);
    Adjacency graph = connect(scratch, pattern);
    uint32_t unnumbered = (uint32_t)pattern->size;
    for (uint32_t state = 0; state < pattern->size; state++) {
        if (graph.visit[state])
            continue;
        size_t count = search(&graph, state);
        search(&graph, (uint32_t)graph.queue[count - 1]); // from the farthest state
        for (size_t i = 0; i < count; i++)
            position[(uint32_t)graph.queue[i]] = --unnumbered;
    }
    arena_destroy(scratch);
    return position;
}
