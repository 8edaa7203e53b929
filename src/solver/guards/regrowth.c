// The sets are the strongly connected parts of the Jacobian among the small states, taken where
// those are zero. One state can feed itself if its own entry can be positive. Several can if any
// entry among them changes: with fixed entries they would be growing already, and would not be
// small.
#include "solver/guards/regrowth.h"

// Tarjan's algorithm.
typedef struct {
    Formulas *f;
    const Workspace *w;
    const Pattern *pattern;
    const bool *is_small;
    uint32_t *set_of;
    uint32_t *number, *lowest, *stack; // by state; the number is 0 until it is visited
    uint32_t visited, height;
} Search;

static bool is_in(const Search *s, size_t state, uint32_t set) {
    return set == NO_SET ? s->is_small[state] : s->set_of[state] == set;
}

// Bounds the Jacobian's entries among the members of `set`, with those states at zero. NO_SET
// stands for all the small states.
static void bound_entries(const Search *s, uint32_t set, Box box) {
    const Pattern *pattern = s->pattern;
    cone_clear(&s->f->cone);
    for (size_t i = 0; i < pattern->size; i++) {
        if (!is_in(s, i, set))
            continue;
        s->f->states[i] = interval_at(0);
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            if (is_in(s, pattern->column[e], set))
                cone_add(&s->f->cone, s->f->of->jacobian[e]);
    }
    formulas_bound(s->f, s->f->cone.nodes, &box);
}

static void visit(Search *s, uint32_t state) {
    const Pattern *pattern = s->pattern;
    s->lowest[state] = s->number[state] = ++s->visited;
    s->stack[s->height++] = state;
    for (size_t e = pattern->row_start[state]; e < pattern->row_start[state + 1]; e++) {
        const uint32_t other = pattern->column[e];
        if (!s->is_small[other] || interval_is_zero(s->f->bounds[s->f->of->jacobian[e]]))
            continue;
        if (!s->number[other])
            visit(s, other);
        if (s->set_of[other] == NO_SET && s->lowest[other] < s->lowest[state])
            s->lowest[state] = s->lowest[other];
    }
    while (s->lowest[state] == s->number[state] && s->set_of[state] == NO_SET)
        s->set_of[s->stack[--s->height]] = state;
}

static bool can_feed_itself(const Search *s, uint32_t set, Box box) {
    const Pattern *pattern = s->pattern;
    bound_entries(s, set, box);
    size_t members = 0;
    bool changes = false, ends = false, can_be_positive = false;
    for (size_t i = 0; i < pattern->size; i++) {
        if (s->set_of[i] != set)
            continue;
        members++;
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++) {
            const Interval entry = s->set_of[pattern->column[e]] == set
                                       ? s->f->bounds[s->f->of->jacobian[e]]
                                       : interval_at(0);
            changes |= entry.low != entry.high;
            ends |= isinf(entry.low) && entry.low == entry.high;
            can_be_positive |= s->w->direction > 0 ? entry.high > 0 : entry.low < 0;
        }
    }
    // An infinite entry, as of y' = -sqrt(y), takes y to zero in finite time: too far to follow.
    return !ends && (members > 1 ? changes : can_be_positive);
}

void regrowth_find_sets(Formulas *f, Signs *signs, const Workspace *w, const bool *is_small,
                        uint32_t *set_of, uint32_t *room) {
    const size_t n = w->system->size;
    memset(room, 0, REGROWTH_ROOM * n * sizeof *room);
    Search s = {f, w, &w->system->pattern, is_small, set_of, room, room + n, room + 2 * n, 0, 0};
    for (size_t i = 0; i < n; i++)
        set_of[i] = NO_SET;
    bound_entries(&s, NO_SET, formulas_widest_box(f, w->settings));
    for (uint32_t i = 0; i < n; i++)
        if (is_small[i] && !s.number[i])
            visit(&s, i);

    for (uint32_t set = 0; set < n; set++) {
        if (set_of[set] != set)
            continue;
        // Most are settled without the signs of the other states, which take longer to find.
        const bool feeds_itself = can_feed_itself(&s, set, formulas_widest_box(f, w->settings)) &&
                                  can_feed_itself(&s, set, signs_prove(signs, f, w));
        for (size_t i = 0; !feeds_itself && i < n; i++)
            set_of[i] = set_of[i] == set ? NO_SET : set_of[i];
    }
}
