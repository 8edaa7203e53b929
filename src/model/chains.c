#include "model/chains.h"

typedef struct {
    Expander *x;
    ElementList waiting;
} Chain;

static void attempt_last(void *context) {
    const Chain *chain = context;
    expand_element(chain->x, chain->waiting.items[chain->waiting.count - 1]);
}

static bool is_waiting(const Chain *chain, uint32_t id) {
    for (size_t i = 0; i < chain->waiting.count; i++)
        if (chain->waiting.items[i] == id)
            return true;
    return false;
}

void expand_helper(Expander *x, uint32_t id) {
    Chain chain = {x, {0}};
    PUSH(x->arena, chain.waiting, id);
    while (chain.waiting.count > 0) {
        Error error;
        x->postponed = NO_ELEMENT;
        if (arena_try(x->arena, attempt_last, &chain, &error)) {
            chain.waiting.count--;
            continue;
        }
        if (x->postponed == NO_ELEMENT)
            arena_raise(x->arena, &error);
        if (is_waiting(&chain, x->postponed))
            refuse(x->arena, error.place,
                   "circular definition, through thousands of helpers\nnothing can be defined "
                   "through itself");
        PUSH(x->arena, chain.waiting, x->postponed);
        expander_retry(x);
    }
    arena_release(chain.waiting.items);
}
