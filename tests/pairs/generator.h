// Small random models that have chosen features. Each is forced, damped and of size about 1, so
// that an error made early does not grow.
#ifndef TESTS_PAIRS_GENERATOR_H
#define TESTS_PAIRS_GENERATOR_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    WITH_STIFFNESS,
    WITH_BACKWARD_TIME,
    WITH_INDICES,
    WITH_SECOND_ORDER,
    WITH_FACTOR,
    WITH_CONSTRAINT,
    WITH_NONNEGATIVE,
    WITH_LINEAR_TABLE,
    WITH_HELD_TABLE,
    WITH_CUBIC_TABLE,
    WITH_REPEATING_TABLE,
    WITH_KINK,
    WITH_JUMP,
    WITH_SLIDING,
    WITH_TIME_SWITCH,
    WITH_TIMED_EVENT,
    WITH_STATE_EVENT,
    WITH_DELAY,
    WITH_PRIORITY,
    WITH_COUNT,
    WITH_STOP,
    WITH_SUMMARIES,
    WITH_OUTPUT_FROM,
    WITH_OUTPUT_TIMES,
    WITH_OUTPUT_EVERY,
    WITH_EVENT_ROWS,
    FEATURE_COUNT
} Feature;

// A bit for each feature.
typedef uint32_t Features;

static inline Features only(Feature feature) {
    return (Features)1 << feature;
}

// A config has at most one of these. With none, it has a row for each step.
#define ROW_CHOICES (only(WITH_OUTPUT_TIMES) | only(WITH_OUTPUT_EVERY) | only(WITH_EVENT_ROWS))

// Both configs have the parameter `gain`, which is 1 and may be moved by a few tenths.
typedef struct {
    Features features;
    const char *config;
    // The same problem in plain terms: forward in time, of first order, with the constraints solved
    // and the factors divided out, arrays and tables written out, events in the order of their
    // priority, sliding in closed form, and integrals as states. Its columns correspond one to one,
    // but the times in them are negated if `config` runs backward.
    const char *plain_config;
    // The names of the columns of `config`, with commas between.
    const char *columns;
} RandomModel;

RandomModel random_model(Features features);

#endif
