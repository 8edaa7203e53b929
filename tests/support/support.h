// What the tests share. `make test` puts the binary on the PATH, and names the source tree in
// BEFINT_ROOT.
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include "base/numeric.h"
#include "study/runner/runner.h"

#include <criterion/criterion.h>

// One limit for all: Criterion loses the longer of two different ones.
#define SUITE(name) TestSuite(name, .init = sandbox_open, .fini = sandbox_close, .timeout = 120)

// Each test runs in an empty folder of its own, with an arena.
void sandbox_open(void);
void sandbox_close(void);
extern Arena *arena;

#define FORMAT(...) arena_format(arena, __VA_ARGS__)
#define EXPECT_NEAR(actual, expected, tolerance)                                                   \
    expect_near(__FILE__, __LINE__, actual, expected, tolerance)
void expect_near(const char *file, int line, double actual, double expected, double tolerance);

// Any two NaNs count as the same.
bool same_bits(double a, double b);

// Skips the test on a processor, or a system, where machine code cannot be had.
void require_machine_code(void);

// Seeded, and the same on every machine.
uint64_t random_bits(void);
double random_between(double low, double high);
size_t random_below(size_t bound);

void write_file(const char *path, const char *text);
// NULL if it cannot be read.
const char *read_file(const char *path);
const char *source_path(const char *relative);

// In process. Backquotes in a config stand for double quotes.
Runner *runner_of(const char *config);
// The state at the end, which must be reached.
const double *integrate(Runner *runner);

// The methods that must each cope with all that a model can hold: `*method` is a name.
#define FOR_EACH_OF(method, ...)                                                                   \
    for (const char *const *(method) = (const char *const[]){__VA_ARGS__, NULL}; *(method);        \
         (method)++)
#define FOR_EACH_STIFF_METHOD(method) FOR_EACH_OF(method, "auto", "bdf", "rodas5p")
#define FOR_EACH_ADAPTIVE_METHOD(method) FOR_EACH_OF(method, "auto", "bdf", "rodas5p", "dop853")

// Through the shell.
typedef struct {
    const char *command;
    int status;
    const char *out, *err;
    // `out` as a CSV without quotes, row by row; the header is not a row.
    char **cells;
    size_t columns, rows;
} Output;

Output shell(const char *format, ...) PRINTF_LIKE(1);
// Saves the config as m.cfg, and runs `befint COMMAND m.cfg OPTIONS`.
Output befint(const char *command, const char *config, const char *options);
// The same for `run`, which must succeed.
Output run(const char *config, const char *options);

// Row -1 is the last.
const char *text_at(Output output, long row, const char *column);
double number_at(Output output, long row, const char *column);
// The cells of a column, with a space between them.
const char *column_text(Output output, const char *column);
// A number from --stats.
double statistic(Output output, const char *name);

// `pattern` is an extended regular expression, in any letter case.
bool matches(const char *text, const char *pattern);
// The status, and a pattern on standard error. Status 2 must also leave no output.
void expect_exit(Output output, int status, const char *pattern);

#endif
