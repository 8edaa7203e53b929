#include "study/sweep/early_rows.h"

// A run with more rows than this spends its time on writing them, and gains nothing from a lane.
enum { MOST_BYTES_OF_A_RUN = 1 << 18, MOST_BYTES_KEPT = 1 << 22 };

void early_rows_clear(EarlyRows *early, size_t runs) {
    early->text.count = 0;
    for (size_t i = 0; i < runs; i++)
        early->runs[i].is_done = false;
}

bool early_rows_have_room(const EarlyRows *early) {
    return early->text.count < MOST_BYTES_KEPT;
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

void early_rows_keep(EarlyRows *early, size_t index, Draft *draft, Work work, bool took_lane) {
    stream_flush(&draft->stream);
    if (draft->stream.broken)
        return;
    early->runs[index] = (EarlyRun){true, took_lane, early->text.count, draft->text.count, work};
    if (draft->text.count > 0)
        text_add_bytes(early->arena, &early->text, draft->text.items, draft->text.count);
}
