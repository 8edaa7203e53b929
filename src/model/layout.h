// Which states and helpers exist, once the ranges have their values.
#ifndef MODEL_LAYOUT_H
#define MODEL_LAYOUT_H

#include "language/equations.h"

#define NO_ELEMENT UINT32_MAX

// One scalar: a state or a helper, by itself or in an array.
typedef struct {
    const Symbol *symbol;
    const Statement *statement;
    int subscript[MAX_RANK];
    int index[MAX_RANK]; // the values of the statement's own ranges
    uint32_t state;      // its number, or NO_ELEMENT for a helper
    uint32_t derivative; // the state that is its derivative, if its equation is of higher order
} Element;

// A variable's elements by subscript. A scalar is an array with one place.
typedef struct {
    int low[MAX_RANK], high[MAX_RANK];
    uint32_t *elements;
} Array;

static inline size_t array_extent(const Array *array, int axis) {
    return array->high[axis] < array->low[axis]
               ? 0
               : (size_t)((long long)array->high[axis] - array->low[axis] + 1);
}

static inline size_t array_place(const Array *array, const int subscript[MAX_RANK]) {
    return (size_t)(subscript[0] - array->low[0]) * array_extent(array, 1) +
           (size_t)(subscript[1] - array->low[1]);
}

typedef struct {
    uint32_t first, end;
} Span;

typedef struct {
    const Equations *equations;
    const struct Table *const *tables; // as the equations number them
    LIST(Element) elements;            // the scalars first, so that ranges can use them
    LIST(uint32_t) states;             // their elements, in the order of the equations
    Array *arrays;                     // by variable
    Span *spans;                       // by statement: the elements that it defines
    bool complete;
} Layout;

// Lays out the scalars, which is all that an expander needs to evaluate the ranges.
void layout_begin(Arena *arena, Layout *layout, const Equations *equations,
                  const struct Table *const *tables);
// Follows the elements from `first` on, which a statement has just defined, with their derivatives.
// Returns the span of them all.
Span layout_add_derivatives(Arena *arena, Layout *layout, const Statement *statement, size_t first);

// NO_ELEMENT if it has no definition.
uint32_t layout_find(const Layout *layout, const Symbol *variable, const int subscript[MAX_RANK]);

typedef LIST(uint32_t) ElementList;

// The elements that a reference means: an array's states in order, or its helpers if it has none.
ElementList layout_select(Arena *arena, const Layout *layout, Reference reference);

static inline const Element *layout_state(const Layout *layout, size_t state) {
    return &layout->elements.items[layout->states.items[state]];
}

// As a column is headed: u_3.
const char *element_name(Arena *arena, const Element *element);
// As an equation has it: u[3].
const char *subscripted_name(Arena *arena, const Symbol *symbol, const int subscript[MAX_RANK]);

#endif
