#include "fuzz.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>

typedef struct {
    Arena *arena;
    const char *bytes;
    size_t count;
} Sample;

static void run(void *context) {
    const Sample *sample = context;
    Inputs inputs = {.arena = sample->arena};
    inputs_allow(&inputs, MAX_CONFIG_BYTES);
    const char *bytes = arena_text(sample->arena, sample->bytes, sample->count);
    fuzz(&inputs, input_decode(sample->arena, "sample", bytes, sample->count));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gsl_set_error_handler_off();
    Sample sample = {arena_create(), (const char *)data, size};
    Error error;
    if (!arena_try(sample.arena, run, &sample, &error) && error.place.source) {
        // The caret must land on the line that is shown.
        const Location at = place_locate(error.place);
        if (at.column > at.length || error.status != STATUS_BAD_INPUT)
            abort();
    }
    arena_destroy(sample.arena);
    return 0;
}
