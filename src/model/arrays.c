#include "model/arrays.h"

#include "base/limits.h"
#include "model/ranges.h"

typedef struct {
    Arena *arena;
    Layout *layout;
    Expander *constants;
    const Statement *statement;
} Definition;

static void add_element(void *context, const Binding *indices, const int index[MAX_RANK]) {
    Definition *d = context;
    Element element = {d->statement->target->symbol, d->statement, .index = {index[0], index[1]},
                       .state = NO_ELEMENT, .derivative = NO_ELEMENT};
    expand_subscripts(d->constants, d->statement->target, indices, element.subscript);
    PUSH(d->arena, d->layout->elements, element);
}

static Span add_array_statement(Definition *d) {
    const Layout *layout = d->layout;
    const Expr *target = d->statement->target;
    const int states = statement_states(d->statement);
    const double count = expand_count(d->constants, &d->statement->ranges) * (states ? states : 1);
    if (states && (double)layout->states.count + count > MAX_STATES)
        refuse(d->arena, target->place, "this makes %.15g states, past the limit of %d",
               (double)layout->states.count + count, MAX_STATES);
    if ((double)layout->elements.count + count > MAX_ELEMENTS)
        refuse(d->arena, target->place, "this makes %.15g states and helpers, past the limit of %d",
               (double)layout->elements.count + count, MAX_ELEMENTS);
    const size_t first = layout->elements.count;
    expand_each(d->constants, &d->statement->ranges, add_element, d);
    return layout_add_derivatives(d->arena, d->layout, d->statement, first);
}

static void size_arrays(Arena *arena, Layout *layout, size_t first) {
    for (size_t i = first; i < layout->elements.count; i++) {
        const Element *element = &layout->elements.items[i];
        Array *array = &layout->arrays[element->symbol->index];
        for (int axis = 0; axis < MAX_RANK; axis++) {
            int subscript = element->subscript[axis];
            array->low[axis] = subscript < array->low[axis] ? subscript : array->low[axis];
            array->high[axis] = subscript > array->high[axis] ? subscript : array->high[axis];
        }
    }
    size_t total = 0;
    for (size_t i = 0; i < layout->equations->variables.count; i++) {
        const Symbol *symbol = layout->equations->variables.items[i];
        Array *array = &layout->arrays[i];
        const size_t places = array_extent(array, 0) * array_extent(array, 1);
        if (symbol->rank == 0)
            continue;
        if ((total += places) > 2 * (size_t)MAX_ELEMENTS)
            refuse(arena, symbol->place,
                   "the indices of '%s' span %zu places, past the limit of %d for all "
                   "arrays\nnumber the elements without wide gaps",
                   symbol->name, places, 2 * MAX_ELEMENTS);
        array->elements = memset(NEW(arena, uint32_t, places), 0xFF, places * sizeof(uint32_t));
    }
}

static void fill_arrays(Arena *arena, Layout *layout, size_t first) {
    for (size_t i = first; i < layout->elements.count; i++) {
        const Element *element = &layout->elements.items[i];
        const Array *array = &layout->arrays[element->symbol->index];
        uint32_t *place = &array->elements[array_place(array, element->subscript)];
        if (*place != NO_ELEMENT)
            refuse(arena, element->statement->target->place,
                   "%s is defined twice, here and on line %zu\nnarrow a range so that each element "
                   "has one definition",
                   subscripted_name(arena, element->symbol, element->subscript),
                   place_locate(layout->elements.items[*place].statement->target->place).line);
        *place = (uint32_t)i;
    }
}

static void refuse_if_element(Arena *arena, const Layout *layout, const Symbol *symbol,
                              const char *name) {
    Reference other = equations_element(layout->equations, name);
    if (other.symbol && other.symbol != symbol &&
        layout_find(layout, other.symbol, other.subscript) != NO_ELEMENT)
        refuse(arena, symbol->place,
               "two things are named '%s': this, and the element %s\nrename one of them", name,
               subscripted_name(arena, other.symbol, other.subscript));
}

// u[1] is also u_1, and w[1,2] might meet an element of an array w_1.
static void check_element_names(Arena *arena, const Layout *layout) {
    const Syntax *syntax = &layout->equations->syntax;
    for (size_t i = 0; i < syntax->symbols.count; i++) {
        const Symbol *symbol = syntax->symbols.items[i];
        if (symbol->kind < SYMBOL_PARAMETER || !strchr(symbol->name, '_'))
            continue;
        refuse_if_element(arena, layout, symbol, symbol->name);
        if (symbol->rank != 1 ||
            equations_element(layout->equations, arena_format(arena, "%s_0", symbol->name))
                    .symbol == symbol)
            continue;
        const Array *array = &layout->arrays[symbol->index];
        for (size_t place = 0; place < array_extent(array, 0); place++)
            if (array->elements[place] != NO_ELEMENT)
                refuse_if_element(
                    arena, layout, symbol,
                    element_name(arena, &layout->elements.items[array->elements[place]]));
    }
}

void layout_complete(Arena *arena, Layout *layout, Expander *constants) {
    const Statements *statements = &layout->equations->statements;
    const size_t scalars = layout->elements.count;
    for (size_t i = 0; i < statements->count; i++) {
        const Expr *target = statements->items[i]->target;
        if (target->symbol->rank > 0)
            layout->spans[i] =
                add_array_statement(&(Definition){arena, layout, constants, statements->items[i]});
        for (uint32_t element = layout->spans[i].first;
             statement_states(statements->items[i]) && element < layout->spans[i].end; element++) {
            layout->elements.items[element].state = (uint32_t)layout->states.count;
            PUSH(arena, layout->states, element);
        }
    }
    size_arrays(arena, layout, scalars);
    fill_arrays(arena, layout, scalars);
    check_element_names(arena, layout);
    layout->complete = true;
}
