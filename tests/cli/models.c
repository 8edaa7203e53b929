// The benchmark's models, run as a user would run them: with no settings.
#include "support/support.h"

#include <glob.h>

SUITE(models);

static void expect_right_and_silent(const char *path, Output reference, const char *options) {
    const Output output = shell("befint run '%s' -s output.rows=last %s", path, options);
    cr_assert(output.status == 0 && !strstr(output.err, "inaccurate"), "%s\n%s", output.command,
              output.err);
    // The scale of 1e-3 is that of the benchmark.
    for (size_t i = 0; i < reference.columns; i++) {
        const double wanted = number_at(reference, -1, reference.cells[i]);
        EXPECT_NEAR(number_at(output, -1, reference.cells[i]), wanted,
                    1e-3 * (1e-3 + fabs(wanted)));
    }
}

Test(models, each_published_one_is_solved_by_default_without_a_false_alarm) {
    glob_t found;
    cr_assert(glob(source_path("scripts/bench/models/published/*.cfg"), 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const Output reference = shell(
            "befint run '%s' -q -s output.rows=last -s method=bdf -s rtol=1e-10 -s atol=1e-13",
            found.gl_pathv[i]);
        FOR_EACH_OF(options, "", "-s method=bdf", "-s rtol=1e-8")
            expect_right_and_silent(found.gl_pathv[i], reference, *options);
    }
    globfree(&found);
}
