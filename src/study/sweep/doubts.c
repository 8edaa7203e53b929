#include "study/sweep/doubts.h"

#include "base/stopwatch.h"
#include "study/check/warning.h"
#include "study/sweep/slot.h"

#include <inttypes.h>

// The sample has at most one run more than it has intervals.
enum { SAMPLE_BITS = 5, SAMPLE_INTERVALS = 1 << SAMPLE_BITS };

void doubts_merge(Doubts *total, const Doubts *part) {
    if (part->doubtful > 0 && (total->doubtful == 0 || part->first_run < total->first_run)) {
        total->first_run = part->first_run;
        total->first = part->first;
    }
    total->checked += part->checked;
    total->doubtful += part->doubtful;
    total->has_error |= part->has_error;
    total->largest_error = larger(part->largest_error, total->largest_error);
    total->seconds += part->seconds;
}

void doubts_add(Doubts *doubts, uint64_t run, const Setup *setup, const Verdict *verdict) {
    Doubts one = {.checked = !isnan(verdict->error) || verdict->doubt,
                  .doubtful = verdict->doubt != DOUBT_NONE,
                  .has_error = !isnan(verdict->error),
                  .largest_error = verdict->error,
                  .first_run = run};
    if (verdict->doubt)
        verdict_explain(verdict, setup, &one.first);
    doubts_merge(doubts, &one);
}

// The two ends, the middle, the quarters and so on: wherever it stops, the sample is spread evenly.
static uint64_t sample_position(uint64_t i) {
    uint64_t reversed = 0;
    for (int bit = 0; i > 0 && bit < SAMPLE_BITS; bit++)
        reversed = 2 * reversed + ((i - 1) >> bit & 1);
    return i == 0 ? SAMPLE_INTERVALS : reversed;
}

typedef struct {
    Doubts *doubts;
    RunSlot slot;
    uint64_t first, end;
    Monitor monitor;
    bool goes_on;
} Sample;

// The sweep has been counted as done, and stays so.
static bool tick_as_done(void *context, double done) {
    const Monitor *monitor = context;
    (void)done;
    return monitor->tick(monitor->context, 1);
}

static bool awaits_check(const Setup *setup) {
    return verify_is_allowed(setup) && !verify_is_demanded(setup) && setup->accuracy == 0;
}

static void check_sample(void *context) {
    Sample *sample = context;
    const uint64_t last = sample->end - sample->first - 1;
    double budget = CHECK_BUDGET;
    for (uint64_t i = 0; i <= SAMPLE_INTERVALS && budget > 0 && sample->goes_on; i++) {
        const uint64_t position = sample_position(i), offset = position * last / SAMPLE_INTERVALS;
        const bool repeats = position > 0 && offset == (position - 1) * last / SAMPLE_INTERVALS;
        Runner *runner = repeats ? NULL : slot_select(&sample->slot, sample->first + offset);
        if (!runner || !awaits_check(&runner->setup))
            continue;
        Verdict verdict;
        sample->goes_on =
            verify_run(runner, budget, (Monitor){tick_as_done, &sample->monitor}, &verdict);
        doubts_add(sample->doubts, sample->slot.run, &runner->setup, &verdict);
        budget -= verdict.operations;
    }
}

bool doubts_sample(Doubts *doubts, const Sweep *sweep, uint64_t first, uint64_t end,
                   Monitor monitor) {
    const double started = seconds_now();
    Arena *arena = arena_child(sweep->problem->arena);
    Sample sample = {doubts, {.arena = arena, .sweep = sweep}, first, end, monitor, true};
    // The rows are complete, and must not be lost for want of memory to check them.
    Error error;
    const bool is_cut_short = first < end && !arena_try(arena, check_sample, &sample, &error);
    arena_destroy(arena);
    if (is_cut_short)
        warn(sweep->problem->arena, error.place, "the check of the runs was cut short: %s\n%s",
             error.message, error.hint);
    doubts->seconds += seconds_now() - started;
    return sample.goes_on;
}

void doubts_report(const Doubts *doubts, uint64_t runs, Result *result) {
    result->is_checked = doubts->has_error;
    result->run_error = doubts->largest_error;
    result->check_seconds = doubts->seconds;
    if (doubts->doubtful > 0)
        error_set(&result->warning, STATUS_OK, doubts->first.place,
                  "%" PRIu64 " of the %" PRIu64 " runs checked (of %" PRIu64
                  ") %s in doubt; in the first, run %" PRIu64 ", %s\n%s",
                  doubts->doubtful, doubts->checked, runs, doubts->doubtful == 1 ? "is" : "are",
                  doubts->first_run + 1, doubts->first.message, doubts->first.hint);
}
