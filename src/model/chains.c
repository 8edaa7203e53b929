#include "model/chains.h"

typedef struct {
    Expander *x;
    uint32_t current;
    ElementList waiting; // those given up for it, the latest last
} Chain;

static void attempt_current(void *context) {
    const Chain *chain = context;
    expand_element(chain->x, chain->current);
}

static bool is_waiting(const Chain *chain, uint32_t id) {
    for (size_t i = 0; i < chain->waiting.count; i++)
        if (chain->waiting.items[i] == id)
            return true;
    return false;
}

void expand_helper(Expander *x, uint32_t id) {
    Chain chain = {x, id, {0}};
    for (;;) {
        Error error;
        x->postponed = NO_ELEMENT;
        if (arena_try(x->arena, attempt_current, &chain, &error)) {
            if (chain.waiting.count == 0)
                break;
            chain.current = chain.waiting.items[--chain.waiting.count];
            continue;
        }
        if (x->postponed == NO_ELEMENT)
            arena_raise(x->arena, &error);
        PUSH(x->arena, chain.waiting, chain.current);
        if (is_waiting(&chain, x->postponed))
            refuse(x->arena, error.place,
                   "circular definition, through thousands of helpers\nnothing can be defined "
                   "through itself");
        chain.current = x->postponed;
        expander_retry(x);
    }
    arena_release(chain.waiting.items);
}
