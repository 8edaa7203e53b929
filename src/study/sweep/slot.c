#include "study/sweep/slot.h"

// The messages about invalid runs pile up in the selector's arena, so it is renewed after as many.
enum { INVALID_RUNS_PER_SELECTOR = 1000 };

static void try_to_select(void *context) {
    RunSlot *slot = context;
    if (slot->usual_only) {
        slot->is_valid = selector_select_usual(&slot->selector, slot->run);
    } else {
        selector_select(&slot->selector, slot->run);
        slot->is_valid = true;
    }
}

Runner *slot_select(RunSlot *slot, uint64_t run) {
    if (!slot->selector_arena || slot->invalid_runs == INVALID_RUNS_PER_SELECTOR) {
        arena_destroy(slot->selector_arena);
        slot->selector_arena = arena_child(slot->arena);
        selector_create(slot->selector_arena, &slot->selector, slot->sweep);
        slot->invalid_runs = 0;
    }
    slot->run = run;
    slot->is_valid = false;
    if (arena_try(slot->arena, try_to_select, slot, &slot->refusal))
        return slot->is_valid ? slot->selector.current : NULL;
    if (slot->refusal.status != STATUS_BAD_INPUT)
        arena_raise(slot->arena, &slot->refusal);
    slot->invalid_runs++;
    return NULL;
}

static bool add_to_prefix(void *context, const char *bytes, size_t count) {
    RunSlot *slot = context;
    text_add_bytes(slot->arena, &slot->prefix, bytes, count);
    return true;
}

const Text *slot_prefix(RunSlot *slot) {
    char buffer[256];
    Stream stream = {buffer, buffer, buffer + sizeof buffer, add_to_prefix, slot, false};
    slot->prefix.count = 0;
    selector_write_axes(&slot->selector, slot->run, slot->is_valid, &stream);
    stream_flush(&stream);
    return &slot->prefix;
}
