#include "model/algebraic.h"

const bool *algebraic_find(Arena *arena, const Layout *layout) {
    bool *algebraic = NULL;
    for (size_t i = 0; i < layout->states.count; i++) {
        if (!layout_state(layout, i)->statement->is_algebraic)
            continue;
        if (!algebraic)
            algebraic = NEW(arena, bool, layout->states.count);
        algebraic[i] = true;
    }
    return algebraic;
}

typedef struct {
    const Pattern *pattern;
    const bool *algebraic;
    uint32_t *unknown_of, *equation_of; // NO_ELEMENT while unmatched
    uint32_t *reached_from, *seen_in;   // by unknown: an equation, and a round
    uint32_t *queue;
    uint32_t round; // what a failed search has seen leads nowhere, so only success starts another
} Matching;

static void flip_path(Matching *m, uint32_t unknown) {
    while (unknown != NO_ELEMENT) {
        const uint32_t equation = m->reached_from[unknown], given_up = m->unknown_of[equation];
        m->unknown_of[equation] = unknown;
        m->equation_of[unknown] = equation;
        unknown = given_up;
    }
}

// Breadth first, so that the fewest equations give up the unknown that they have.
static void augment(Matching *m, uint32_t root) {
    size_t count = 0;
    m->queue[count++] = root;
    for (size_t i = 0; i < count; i++) {
        const uint32_t equation = m->queue[i], *start = m->pattern->row_start + equation;
        for (uint32_t entry = start[0]; entry < start[1]; entry++) {
            const uint32_t unknown = m->pattern->column[entry];
            if (!m->algebraic[unknown] || m->seen_in[unknown] == m->round)
                continue;
            m->seen_in[unknown] = m->round;
            m->reached_from[unknown] = equation;
            if (m->equation_of[unknown] == NO_ELEMENT) {
                flip_path(m, unknown);
                m->round++;
                return;
            }
            m->queue[count++] = m->equation_of[unknown];
        }
    }
}

static bool has_diagonal(const Pattern *pattern, uint32_t row) {
    for (uint32_t entry = pattern->row_start[row]; entry < pattern->row_start[row + 1]; entry++)
        if (pattern->column[entry] == row)
            return true;
    return false;
}

static noreturn void refuse_higher_index(Arena *arena, const Layout *layout, const Matching *m,
                                         uint32_t equation) {
    uint32_t unknown = m->equation_of[equation] == NO_ELEMENT ? equation : 0;
    while (m->equation_of[unknown] != NO_ELEMENT)
        unknown++;
    const Element *element = layout_state(layout, unknown);
    const char *name = subscripted_name(arena, element->symbol, element->subscript);
    refuse(arena, layout_state(layout, equation)->statement->target->place,
           "the algebraic equations do not fix '%s': the system is of higher index, and only index "
           "1 can be solved\nthis equation has no unknown left to fix; differentiate it with "
           "respect to t until '%s' appears",
           name, name);
}

const uint32_t *algebraic_match(Arena *arena, const Layout *layout, const bool *algebraic,
                                const Pattern *pattern) {
    const uint32_t n = (uint32_t)pattern->size;
    Arena *scratch = arena_child(arena);
    Matching m = {pattern,
                  algebraic,
                  .unknown_of = NEW(arena, uint32_t, n),
                  .equation_of = NEW(scratch, uint32_t, n),
                  .reached_from = NEW(scratch, uint32_t, n),
                  .seen_in = NEW(scratch, uint32_t, n),
                  .queue = NEW(scratch, uint32_t, n),
                  .round = 1};
    for (uint32_t i = 0; i < n; i++)
        m.unknown_of[i] = m.equation_of[i] =
            !algebraic[i] || has_diagonal(pattern, i) ? i : NO_ELEMENT;
    for (uint32_t i = 0; i < n; i++)
        if (m.unknown_of[i] == NO_ELEMENT)
            augment(&m, i);
    for (uint32_t i = 0; i < n; i++)
        if (m.unknown_of[i] == NO_ELEMENT)
            refuse_higher_index(arena, layout, &m, i);
    arena_destroy(scratch);
    return m.unknown_of;
}
