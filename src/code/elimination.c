#include "code/elimination.h"

#include "base/list.h"

#define ELIMINATED UINT64_MAX

// The entries of a row or a column, off the diagonal.
typedef struct {
    LIST(uint32_t) entries;
    uint32_t active; // how many of them are not yet eliminated
} Line;

typedef struct {
    Arena *arena;
    size_t size;
    Line *rows, *columns;
    uint64_t *cost; // by state: the multiplications if it were the next pivot, or ELIMINATED
    // A tournament tree: entry i is the cheaper of those at 2i and 2i + 1. The states are its
    // leaves, from `size` on, and so entry 1 is the cheapest of all.
    uint32_t *winner;
    uint32_t *seen_in; // by column: one more than the row that was last seen to have it
} Eliminator;

static void add_entry(Eliminator *e, uint32_t row, uint32_t column) {
    PUSH(e->arena, e->rows[row].entries, column);
    PUSH(e->arena, e->columns[column].entries, row);
    e->rows[row].active++;
    e->columns[column].active++;
}

static bool is_active(const Eliminator *e, uint32_t state) {
    return e->cost[state] != ELIMINATED;
}

static void set_cost(Eliminator *e, uint32_t state, uint64_t cost) {
    e->cost[state] = cost;
    for (size_t i = (e->size + state) / 2; i > 0; i /= 2) {
        const uint32_t a = e->winner[2 * i], b = e->winner[2 * i + 1];
        e->winner[i] = e->cost[b] < e->cost[a] ? b : a;
    }
}

static void update_cost(Eliminator *e, uint32_t state) {
    if (is_active(e, state))
        set_cost(e, state, (uint64_t)e->rows[state].active * e->columns[state].active);
}

static void fill_row(Eliminator *e, uint32_t row, const Line *pivot_row) {
    bool is_marked = false; // in `seen_in`; put off until needed, as the row may be long
    for (size_t i = 0; i < pivot_row->entries.count; i++) {
        const uint32_t column = pivot_row->entries.items[i];
        if (column == row || !is_active(e, column))
            continue;
        for (size_t j = 0; !is_marked && j < e->rows[row].entries.count; j++)
            e->seen_in[e->rows[row].entries.items[j]] = row + 1;
        is_marked = true;
        if (e->seen_in[column] != row + 1)
            add_entry(e, row, column);
    }
}

static void eliminate_state(Eliminator *e, uint32_t pivot) {
    const Line *row = &e->rows[pivot], *column = &e->columns[pivot];
    set_cost(e, pivot, ELIMINATED);
    for (size_t i = 0; i < column->entries.count; i++) {
        const uint32_t below = column->entries.items[i];
        if (is_active(e, below))
            fill_row(e, below, row);
        e->rows[below].active--;
        update_cost(e, below);
    }
    for (size_t i = 0; i < row->entries.count; i++) {
        e->columns[row->entries.items[i]].active--;
        update_cost(e, row->entries.items[i]);
    }
}

// Going through the columns in order leaves each row sorted.
static Pattern gather_factors(Arena *arena, const Eliminator *e, const Elimination *elimination) {
    const size_t n = e->size;
    uint32_t *row_start = NEW(arena, uint32_t, n + 1), *filled = NEW(e->arena, uint32_t, n);
    for (size_t i = 0; i < n; i++)
        row_start[i + 1] =
            row_start[i] + 1 + (uint32_t)e->rows[elimination->state_at[i]].entries.count;
    uint32_t *column = NEW(arena, uint32_t, row_start[n]);
    for (uint32_t j = 0; j < n; j++) {
        const Line *line = &e->columns[elimination->state_at[j]];
        column[row_start[j] + filled[j]++] = j;
        for (size_t k = 0; k < line->entries.count; k++) {
            const uint32_t i = elimination->position[line->entries.items[k]];
            column[row_start[i] + filled[i]++] = j;
        }
    }
    return (Pattern){n, row_start, column, NULL};
}

static Eliminator eliminator_of(Arena *arena, const Pattern *pattern) {
    const size_t n = pattern->size;
    Eliminator e = {arena,
                    n,
                    NEW(arena, Line, n),
                    NEW(arena, Line, n),
                    NEW(arena, uint64_t, n),
                    NEW(arena, uint32_t, 2 * n),
                    NEW(arena, uint32_t, n)};
    for (uint32_t row = 0; row < n; row++) {
        e.winner[n + row] = row;
        for (size_t i = pattern->row_start[row]; i < pattern->row_start[row + 1]; i++)
            if (pattern->column[i] != row)
                add_entry(&e, row, pattern->column[i]);
    }
    for (uint32_t state = 0; state < n; state++)
        update_cost(&e, state);
    return e;
}

bool eliminate(Arena *arena, const Pattern *pattern, size_t most_products,
               Elimination *elimination) {
    uint32_t *state_at = NEW(arena, uint32_t, pattern->size),
             *position = NEW(arena, uint32_t, pattern->size);
    *elimination = (Elimination){.state_at = state_at, .position = position};
    Eliminator e = eliminator_of(arena_child(arena), pattern);
    for (uint32_t i = 0; i < pattern->size; i++) {
        const uint32_t pivot = state_at[i] = e.winner[1];
        position[pivot] = i;
        if ((elimination->products += e.cost[pivot]) > most_products)
            break;
        eliminate_state(&e, pivot);
    }
    const bool fits = elimination->products <= most_products;
    if (fits)
        elimination->factors = gather_factors(arena, &e, elimination);
    arena_destroy(e.arena);
    return fits;
}
