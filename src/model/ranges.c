// Indices, ranges and sums, and the watch on how much they expand to.
#include "base/limits.h"
#include "model/expand.h"

Progress expander_progress(const Expander *x) {
    return x->graph ? (Progress){x->work + x->constants->work, (double)x->graph->nodes.count}
                    : (Progress){x->work, 0};
}

void expander_project(const Expander *x, Progress start, double share, Place place) {
    const Progress now = expander_progress(x);
    // A small sample may be all overhead, such as a sum that every element shares.
    if (share < 1 && now.work - start.work < MAX_EXPANSION / 200.)
        return;
    if (start.work + (now.work - start.work) / share > MAX_EXPANSION ||
        start.nodes + (now.nodes - start.nodes) / share > MAX_NODES)
        refuse(x->arena, place,
               "written out, this grows past the limit of %d terms or %d operations\nuse smaller "
               "ranges, or name a sum that many equations share as a helper",
               MAX_EXPANSION, MAX_NODES);
}

static double whole_number(Expander *x, const Expr *expr, const Binding *bindings) {
    x->constants->depth += x->graph ? x->depth : 0;
    const double value = expand(x->constants, expr, bindings).number, whole = rint(value);
    x->constants->depth -= x->graph ? x->depth : 0;
    // L/dx is meant to be whole, even if it comes out a rounding error short.
    if (!(fabs(value - whole) <= 4 * rounding_of(value, 1)))
        refuse(x->arena, expr->place,
               "an index must be a whole number, but this is %.15g\nround it with floor(...)",
               value);
    return whole;
}

static int index_value(Expander *x, const Expr *expr, const Binding *bindings) {
    const double value = whole_number(x, expr, bindings);
    if (fabs(value) > MAX_INDEX)
        refuse(x->arena, expr->place, "the index %.15g is past the limit of %d", value, MAX_INDEX);
    return (int)value;
}

void expand_subscripts(Expander *x, const Expr *name, const Binding *bindings,
                       int subscript[MAX_RANK]) {
    for (const Expr *operand = name->operands; operand; operand = operand->next)
        *subscript++ = index_value(x, operand, bindings);
}

static double range_length(Expander *x, const Range *range, const Binding *bindings) {
    const double first = whole_number(x, range->first, bindings);
    return larger(whole_number(x, range->last, bindings) - first + 1, 0);
}

double expand_count(Expander *x, const Ranges *ranges, const Binding *bindings) {
    const double outer = ranges->count ? range_length(x, &ranges->items[0], bindings) : 1;
    if (ranges->count < 2 || outer > MAX_ELEMENTS)
        return outer;
    const int first = index_value(x, ranges->items[0].first, bindings);
    double count = 0;
    for (int i = 0; i < (int)outer; i++) {
        count += range_length(x, &ranges->items[1],
                              &(Binding){ranges->items[0].index, number(first + i), bindings});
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
    const int last = index_value(x, range->last, bindings);
    for (int i = index_value(x, range->first, bindings); i <= last; i++) {
        walk->index[axis] = i;
        walk_axis(x, walk, axis + 1, &(Binding){range->index, number(i), bindings});
    }
}

void expand_each(Expander *x, const Ranges *ranges,
                 void (*visit)(void *context, const Binding *indices, const int index[MAX_RANK]),
                 void *context) {
    walk_axis(x, &(Walk){ranges, visit, context, {0}}, 0, NULL);
}

typedef struct {
    const Expr *sum;
    int axis;
    const Binding *bindings;
    int first, last; // of the whole axis
    Progress start;  // after its first term, which alone pays for what the terms share
} Summation;

static Term sum_axis(Expander *x, const Expr *sum, int axis, const Binding *bindings);

static Term sum_part(Expander *x, Summation *s, int first, int last) {
    if (last - first >= LONGEST_PLAIN_SUM) {
        const int middle = first + (last - first) / 2;
        x->depth++;
        Term left = sum_part(x, s, first, middle);
        expander_project(x, s->start, ((double)middle - s->first) / ((double)s->last - s->first),
                         s->sum->place);
        Term right = sum_part(x, s, middle + 1, last);
        x->depth--;
        return add(x->graph, left, right);
    }
    Term total = number(0);
    for (int i = first; i <= last; i++) {
        const Binding index = {s->sum->ranges->items[s->axis].index, number(i), s->bindings};
        total = add(x->graph, total, sum_axis(x, s->sum, s->axis + 1, &index));
        if (i == s->first)
            s->start = expander_progress(x);
    }
    return total;
}

static Term sum_axis(Expander *x, const Expr *sum, int axis, const Binding *bindings) {
    if (axis == sum->ranges->count)
        return expand(x, sum->operands, bindings);
    const Range *range = &sum->ranges->items[axis];
    const int first = index_value(x, range->first, bindings),
              last = index_value(x, range->last, bindings);
    return sum_part(x, &(Summation){sum, axis, bindings, first, last, {0, 0}}, first, last);
}

Term expand_sum(Expander *x, const Expr *sum, const Binding *bindings) {
    x->depth += 2; // for the frames of the two functions above
    Term total = sum_axis(x, sum, 0, bindings);
    x->depth -= 2;
    return total;
}
