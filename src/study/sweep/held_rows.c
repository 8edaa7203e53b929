#include "study/sweep/held_rows.h"

// A run with more rows than this spends its time on writing them, and gains nothing from a lane.
enum { MOST_BYTES_OF_A_RUN = 1 << 18, MOST_BYTES_HELD = 1 << 22 };

void held_rows_clear(HeldRows *held, size_t runs) {
    held->text.count = 0;
    for (size_t i = 0; i < runs; i++)
        held->runs[i].is_done = false;
}

bool held_rows_have_room(const HeldRows *held) {
    return held->text.count < MOST_BYTES_HELD;
}

static bool add_to_draft(void *context, const char *bytes, size_t count) {
    Draft *draft = context;
    text_add_bytes(draft->arena, &draft->text, bytes, count);
    return draft->text.count <= MOST_BYTES_OF_A_RUN;
}

Stream *draft_begin(Draft *draft, Arena *arena) {
    draft->arena = arena;
    draft->text.count = 0;
    draft->stream = (Stream){draft->buffer, draft->buffer, draft->buffer + sizeof draft->buffer,
                             add_to_draft,  draft,         false};
    return &draft->stream;
}

HeldRun *held_rows_keep(HeldRows *held, size_t index, Draft *draft, const Work *work) {
    stream_flush(&draft->stream);
    if (draft->stream.broken)
        return NULL;
    held->runs[index] = (HeldRun){true, true, held->text.count, draft->text.count, *work};
    if (draft->text.count > 0)
        text_add_bytes(held->arena, &held->text, draft->text.items, draft->text.count);
    return &held->runs[index];
}
