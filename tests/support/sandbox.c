#include "base/executable.h"
#include "io/encoding.h"
#include "study/run/diagnosis.h"
#include "support/support.h"

#include <ftw.h>
#include <gsl/gsl_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

Arena *arena;
static char *folder;
static uint64_t seed = 20180101;

void sandbox_open(void) {
    gsl_set_error_handler_off();
    arena = arena_create();
    folder = FORMAT("%s/befint-test-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    cr_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void sandbox_close(void) {
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    arena_destroy(arena);
}

void expect_near(const char *file, int line, double actual, double expected, double tolerance) {
    cr_expect(fabs(actual - expected) <= tolerance, "%s:%d: %.17g is not within %g of %.17g", file,
              line, actual, tolerance, expected);
}

bool same_bits(double a, double b) {
    return isnan(a) ? isnan(b) : a == b && !signbit(a) == !signbit(b);
}

void require_machine_code(void) {
#ifdef __x86_64__
    if (executable_copy(arena, "", 1))
        return;
#endif
    cr_skip_test("no machine code here");
}

// SplitMix64.
uint64_t random_bits(void) {
    uint64_t z = seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

double random_between(double low, double high) {
    return low + (high - low) * ldexp((double)(random_bits() >> 11), -53);
}
size_t random_below(size_t bound) {
    return random_bits() % bound;
}

static const char *with_quotes(const char *text) {
    char *copy = FORMAT("%s", text);
    for (char *c = copy; (c = strchr(c, '`'));)
        *c = '"';
    return copy;
}

void write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    cr_assert(file && fputs(with_quotes(text), file) >= 0 && fclose(file) == 0);
}

const char *read_file(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file)
        return NULL;
    Text text = {0};
    char block[4096];
    for (size_t count = 1; count > 0;)
        text_add_bytes(arena, &text, block, count = fread(block, 1, sizeof block, file));
    fclose(file);
    return text.items;
}

const char *source_path(const char *relative) {
    cr_assert(getenv("BEFINT_ROOT"), "run the tests with make test");
    return FORMAT("%s/%s", getenv("BEFINT_ROOT"), relative);
}

typedef struct {
    const char *text;
    Runner *runner;
} Loading;

static void load(void *context) {
    Loading *loading = context;
    Inputs *inputs = NEW(arena, Inputs, 1);
    inputs->arena = arena;
    const Source *source = decode_text(arena, "test", loading->text, strlen(loading->text));
    loading->runner = runner_for_config(config_parse(inputs, source, NULL, 0));
}

Runner *runner_of(const char *config) {
    Loading loading = {with_quotes(config), NULL};
    Error error;
    cr_assert(arena_try(arena, load, &loading, &error), "%s\n%s", error.message, config);
    runner_start(loading.runner);
    return loading.runner;
}

const double *integrate(Runner *runner) {
    runner_start(runner);
    while (trajectory_next(&runner->run.trajectory) == NEXT_POINT)
        continue;
    Error error = {STATUS_OK};
    if (run_failure(&runner->run)->cause)
        failure_explain(&runner->run, &error);
    cr_assert(!error.status, "%s", error.message);
    return runner->run.trajectory.point.y;
}
