#include "model/layout.h"

#include "base/limits.h"

const char *element_name(Arena *arena, const Element *element) {
    const Symbol *symbol = element->symbol;
    if (symbol->rank == 0)
        return symbol->name;
    return symbol->rank == 1 ? arena_format(arena, "%s_%d", symbol->name, element->subscript[0])
                             : arena_format(arena, "%s_%d_%d", symbol->name, element->subscript[0],
                                            element->subscript[1]);
}

const char *subscripted_name(Arena *arena, const Symbol *symbol, const int subscript[MAX_RANK]) {
    if (symbol->rank == 0)
        return symbol->name;
    return symbol->rank == 1
               ? arena_format(arena, "%s[%d]", symbol->name, subscript[0])
               : arena_format(arena, "%s[%d,%d]", symbol->name, subscript[0], subscript[1]);
}

uint32_t layout_find(const Layout *layout, const Symbol *variable, const int subscript[MAX_RANK]) {
    const Array *array = &layout->arrays[variable->index];
    for (int axis = 0; axis < MAX_RANK; axis++)
        if (subscript[axis] < array->low[axis] || subscript[axis] > array->high[axis])
            return NO_ELEMENT;
    return array->elements[array_place(array, subscript)];
}

Span layout_add_derivatives(Arena *arena, Layout *layout, const Statement *statement,
                            size_t first) {
    const size_t count = layout->elements.count - first;
    for (size_t i = first; statement->target->primes > 1 &&
                           i < first + count * (size_t)(statement->target->primes - 1);
         i++) {
        Element higher = layout->elements.items[i];
        higher.symbol = higher.symbol->derivative;
        layout->elements.items[i].derivative = (uint32_t)layout->elements.count;
        PUSH(arena, layout->elements, higher);
    }
    return (Span){(uint32_t)first, (uint32_t)layout->elements.count};
}

void layout_begin(Arena *arena, Layout *layout, const Equations *equations,
                  const struct Table *const *tables) {
    *layout = (Layout){.equations = equations,
                       .tables = tables,
                       .arrays = NEW(arena, Array, equations->variables.count),
                       .spans = NEW(arena, Span, equations->statements.count)};
    for (size_t i = 0; i < equations->statements.count; i++) {
        const Statement *statement = equations->statements.items[i];
        const size_t first = layout->elements.count;
        if (statement->target->symbol->rank > 0)
            continue;
        PUSH(arena, layout->elements,
             (Element){statement->target->symbol, statement, .state = NO_ELEMENT,
                       .derivative = NO_ELEMENT});
        layout->spans[i] = layout_add_derivatives(arena, layout, statement, first);
    }
    for (size_t i = 0; i < equations->variables.count; i++)
        layout->arrays[i] =
            (Array){.low = {MAX_INDEX, MAX_INDEX}, .high = {-MAX_INDEX, -MAX_INDEX}};
    uint32_t *places = NEW(arena, uint32_t, layout->elements.count);
    for (uint32_t i = 0; i < layout->elements.count; i++) {
        places[i] = i;
        layout->arrays[layout->elements.items[i].symbol->index] = (Array){.elements = &places[i]};
    }
}

ElementList layout_select(Arena *arena, const Layout *layout, Reference reference) {
    ElementList selected = {0};
    const Array *array = &layout->arrays[reference.symbol->index];
    if (reference.is_element) {
        uint32_t element = layout_find(layout, reference.symbol, reference.subscript);
        if (element != NO_ELEMENT)
            PUSH(arena, selected, element);
        return selected;
    }
    for (size_t place = 0; place < array_extent(array, 0) * array_extent(array, 1); place++) {
        uint32_t element = array->elements[place];
        if (element != NO_ELEMENT &&
            (layout->elements.items[element].state != NO_ELEMENT) == reference.symbol->has_states)
            PUSH(arena, selected, element);
    }
    return selected;
}
