#include "study/sweep/failures.h"

#include "base/list.h"

#include <inttypes.h>

// Returns whether the cause's first run comes before all that were counted.
static bool add_cause(Failures *failures, CauseCount cause) {
    CauseCount *causes = failures->causes;
    const bool is_first = failures->cause_count == 0 || cause.first_run < causes[0].first_run;
    size_t i = 0;
    while (i < failures->cause_count && strcmp(causes[i].word, cause.word) != 0)
        i++;
    if (i == failures->cause_count) {
        failures->cause_count++;
    } else {
        cause.count += causes[i].count;
        if (causes[i].first_run < cause.first_run)
            cause.first_run = causes[i].first_run;
    }
    for (; i > 0 && causes[i - 1].first_run > cause.first_run; i--)
        causes[i] = causes[i - 1];
    causes[i] = cause;
    return is_first;
}

bool failures_add(Failures *failures, uint64_t run, const char *word) {
    return add_cause(failures, (CauseCount){word, 1, run});
}

void failures_merge(Failures *total, const Failures *part) {
    for (size_t i = 0; i < part->cause_count; i++)
        if (add_cause(total, part->causes[i]))
            total->first = part->first;
}

void failures_report(const Failures *failures, Arena *arena, uint64_t runs, Error *error) {
    Text causes = {0};
    uint64_t count = 0;
    for (size_t i = 0; i < failures->cause_count; i++) {
        const CauseCount *cause = &failures->causes[i];
        text_add(arena, &causes,
                 arena_format(arena, "%s%" PRIu64 " %s", i ? ", " : "", cause->count, cause->word));
        count += cause->count;
    }
    if (count > 0)
        error_set(error, STATUS_FAILED, failures->first.place,
                  "%" PRIu64 " of %" PRIu64 " runs failed (%s); the first, run %" PRIu64 ": %s\n%s",
                  count, runs, causes.items, failures->causes[0].first_run + 1,
                  failures->first.message, failures->first.hint);
}
