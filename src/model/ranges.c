#include "model/ranges.h"

#include "base/limits.h"

static double range_length(Expander *x, const Range *range, const Binding *bindings) {
    const double first = expand_whole(x, range->first, bindings);
    return larger(expand_whole(x, range->last, bindings) - first + 1, 0);
}

double expand_count(Expander *x, const Ranges *ranges) {
    const double outer = ranges->count ? range_length(x, &ranges->items[0], NULL) : 1;
    if (ranges->count < 2 || outer > MAX_ELEMENTS)
        return outer;
    const int first = expand_index(x, ranges->items[0].first, NULL);
    double count = 0;
    for (int i = 0; i < (int)outer; i++) {
        count += range_length(x, &ranges->items[1],
                              &(Binding){ranges->items[0].index, number(first + i), .outer = NULL});
        if (count > MAX_EXPANSION)
            return count * outer / (i + 1);
    }
    return count;
}

typedef struct {
    const Ranges *ranges;
    void (*visit)(void *context, const Binding *indices, const int index[MAX_RANK]);
    void *context;
    int index[MAX_RANK];
} Walk;

static void walk_axis(Expander *x, Walk *walk, int axis, const Binding *bindings) {
    if (axis >= walk->ranges->count || axis >= MAX_RANK) {
        walk->visit(walk->context, bindings, walk->index);
        return;
    }
    const Range *range = &walk->ranges->items[axis];
    const int last = expand_index(x, range->last, bindings);
    for (int i = expand_index(x, range->first, bindings); i <= last; i++) {
        walk->index[axis] = i;
        walk_axis(x, walk, axis + 1, &(Binding){range->index, number(i), .outer = bindings});
    }
}

void expand_each(Expander *x, const Ranges *ranges,
                 void (*visit)(void *context, const Binding *indices, const int index[MAX_RANK]),
                 void *context) {
    walk_axis(x, &(Walk){ranges, visit, context, {0}}, 0, NULL);
}
