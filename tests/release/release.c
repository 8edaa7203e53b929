// Holds the binary to what each release did. A release is a folder here, in which `record` has
// written the file `expected`:
//
//   $ befint run lorenz --stats   a command, of which the lines below are claims
//   status 0
//   stats "steps":                a key in the last line of standard error
//   count 502                     the number of lines of output
//   within 1e-9,inf               by column, how far a number in the claims below may be off
//   line 2 0,-10                  a line of output, counted from 1
//   last 5,-8.1                   the last one
//   has lorenz                    any one, to the letter
//
// The file `exceptions` lists the commands that a release failed on and that must now succeed.
#include "support/support.h"

#include <criterion/parameterized.h>
#include <glob.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>

SUITE(release);

typedef LIST(char *) Pieces;

static Pieces split(const char *text, char separator) {
    Pieces pieces = {0};
    char *piece = FORMAT("%s", text);
    for (char *end; (end = strchr(piece, separator)); piece = end + 1) {
        *end = '\0';
        PUSH(arena, pieces, piece);
    }
    PUSH(arena, pieces, piece);
    return pieces;
}

static Pieces lines_of(const char *text) {
    cr_assert(text, "`exceptions`, or a release's `commands` or `expected`, is missing");
    Pieces lines = split(text, '\n');
    lines.count -= !*lines.items[lines.count - 1];
    return lines;
}

static const char *last_of(Pieces lines) {
    return lines.count ? lines.items[lines.count - 1] : "";
}

static bool contains(Pieces lines, const char *wanted) {
    for (size_t i = 0; i < lines.count; i++)
        if (strcmp(lines.items[i], wanted) == 0)
            return true;
    return false;
}

// NaN for text and for an empty cell.
static double number_in(const char *cell) {
    char *end;
    const double number = strtod(cell, &end);
    return *cell && !*end ? number : NAN;
}

typedef struct {
    const char *release, *command;
} Exception;
typedef LIST(Exception) Exceptions;

static const char *field(Pieces lines, size_t index, const char *label) {
    const char *line = index < lines.count ? lines.items[index] : "";
    cr_assert(strncmp(line, label, strlen(label)) == 0 && line[strlen(label)],
              "exceptions: wanted '%s...', not '%s'", label, line);
    return line + strlen(label);
}

static Exceptions read_exceptions(void) {
    const Pieces lines = lines_of(read_file(source_path("tests/release/exceptions")));
    Exceptions exceptions = {0};
    for (size_t i = 0; i < lines.count; i++) {
        if (strcspn(lines.items[i], "#") == 0)
            continue;
        const Exception exception = {field(lines, i, "release "), field(lines, i + 1, "$ ")};
        field(lines, i + 2, "reason ");
        PUSH(arena, exceptions, exception);
        i += 2;
    }
    return exceptions;
}

static bool is_listed(Exceptions exceptions, const char *release, const char *command) {
    for (size_t i = 0; i < exceptions.count; i++)
        if (strcmp(exceptions.items[i].release, release) == 0 &&
            strcmp(exceptions.items[i].command, command) == 0)
            return true;
    return false;
}

typedef struct {
    Output output;
    Pieces lines, tolerances;
    bool is_exception;
} Replay;

static void check_line(const Replay *replay, const char *found, const char *wanted) {
    const Pieces cells = split(found, ','), wanted_cells = split(wanted, ',');
    if (cells.count != wanted_cells.count) {
        cr_expect_fail("%s\nwrote '%.300s', not '%.300s'", replay->output.command, found, wanted);
        return;
    }
    for (size_t j = 0; j < cells.count; j++) {
        const char *cell = cells.items[j], *wanted_cell = wanted_cells.items[j];
        const double tolerance =
            j < replay->tolerances.count ? number_in(replay->tolerances.items[j]) : 0;
        cr_expect(strcmp(cell, wanted_cell) == 0 ||
                      fabs(number_in(cell) - number_in(wanted_cell)) <= tolerance,
                  "%s\ncolumn %zu of '%.100s' is '%s', not '%s' within %g", replay->output.command,
                  j + 1, found, cell, wanted_cell, tolerance);
    }
}

static void check_claim(Replay *replay, const char *kind, char *claim) {
    const Output output = replay->output;
    const Pieces lines = replay->lines;
    if (strcmp(kind, "status") == 0) {
        cr_expect(output.status == number_in(claim), "%s\nhas status %d, not %s: %s",
                  output.command, output.status, claim, output.err);
    } else if (strcmp(kind, "stats") == 0) {
        cr_expect(strstr(last_of(lines_of(output.err)), claim), "%s\nlacks %s at the end of %s",
                  output.command, claim, output.err);
    } else if (strcmp(kind, "count") == 0) {
        cr_expect(lines.count == strtoul(claim, NULL, 10), "%s\nwrote %zu lines, not %s",
                  output.command, lines.count, claim);
    } else if (strcmp(kind, "within") == 0) {
        replay->tolerances = split(claim, ',');
    } else if (strcmp(kind, "line") == 0) {
        const size_t index = strtoul(claim, &claim, 10) - 1;
        check_line(replay, index < lines.count ? lines.items[index] : "", claim + 1);
    } else if (strcmp(kind, "last") == 0) {
        check_line(replay, last_of(lines), claim);
    } else {
        cr_assert_str_eq(kind, "has");
        cr_expect(contains(lines, claim), "%s\nwrote no line '%s'", output.command, claim);
    }
}

// Of a failure that has since been solved, only the header still holds.
static void check_solved_claim(Replay *replay, const char *kind, char *claim) {
    if (strcmp(kind, "status") == 0)
        check_claim(replay, kind, FORMAT("0"));
    else if (strcmp(kind, "line") == 0 && strtoul(claim, NULL, 10) == 1)
        check_claim(replay, kind, claim);
}

static Replay replay_command(const char *command, bool is_exception) {
    Output output = shell("cd copy && rm -f out* && unset TIGHT && { %s; }", command);
    output.command = command;
    return (Replay){.output = output, .lines = lines_of(output.out), .is_exception = is_exception};
}

// Criterion copies a parameter into the test's process, so it must hold no pointer.
typedef struct {
    char version[32];
} Release;

// This runs before any test, so it has no arena.
ParameterizedTestParameters(release, still_holds) {
    static Release releases[256];
    char pattern[4096];
    const char *root = getenv("BEFINT_ROOT");
    snprintf(pattern, sizeof pattern, "%s/tests/release/*/", root ? root : ".");
    glob_t folders = {0};
    // With no folder there is one release without a name, whose test fails.
    size_t count = 1;
    if (glob(pattern, 0, NULL, &folders) == 0)
        for (count = 0; count < folders.gl_pathc && count < COUNT_OF(releases); count++)
            snprintf(releases[count].version, sizeof releases[count].version, "%s",
                     basename(folders.gl_pathv[count]));
    globfree(&folders);
    return cr_make_param_array(Release, releases, count);
}

ParameterizedTest(Release *release, release, still_holds) {
    const char *folder = source_path(FORMAT("tests/release/%s", release->version));
    cr_assert(shell("cp -R '%s' copy && chmod -R u+w copy", folder).status == 0);
    const Pieces commands = lines_of(read_file("copy/commands")),
                 expected = lines_of(read_file("copy/expected"));
    for (size_t i = 0; i < commands.count; i++)
        if (strcspn(commands.items[i], "#[") > 0)
            cr_expect(contains(expected, FORMAT("$ %s", commands.items[i])), "not recorded: %s",
                      commands.items[i]);

    const Exceptions exceptions = read_exceptions();
    Replay replay = {0};
    for (size_t i = 0; i < expected.count; i++) {
        char *kind = expected.items[i], *claim = strchr(kind, ' ');
        cr_assert(claim && (i > 0 || *kind == '$'), "line %zu of %s/expected", i + 1, folder);
        *claim++ = '\0';
        if (*kind == '$')
            replay = replay_command(claim, is_listed(exceptions, release->version, claim));
        else if (replay.is_exception)
            check_solved_claim(&replay, kind, claim);
        else
            check_claim(&replay, kind, claim);
    }
}

// Otherwise the list could excuse a change in a result that someone relies on.
Test(release, only_recorded_failures_are_exceptions) {
    const Exceptions exceptions = read_exceptions();
    for (size_t i = 0; i < exceptions.count; i++) {
        const Exception exception = exceptions.items[i];
        const char *expected =
            read_file(source_path(FORMAT("tests/release/%s/expected", exception.release)));
        cr_assert(expected, "exceptions: there is no release '%s'", exception.release);
        const char *start = FORMAT("\n$ %s\nstatus ", exception.command),
                   *found = strstr(FORMAT("\n%s", expected), start);
        cr_assert(found, "exceptions: %s has no command '%s'", exception.release,
                  exception.command);
        cr_expect(found[strlen(start)] != '0', "exceptions: %s did not fail on '%s'",
                  exception.release, exception.command);
    }
}
