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
#include "support/support.h"

#include <glob.h>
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
    cr_assert(text, "a release's folder needs the files `commands` and `expected`");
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
    Output output;
    Pieces lines, tolerances;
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

static Replay replay_command(const char *command) {
    Output output = shell("cd copy && rm -f out* && unset TIGHT && { %s; }", command);
    output.command = command;
    return (Replay){output, lines_of(output.out)};
}

static void check_release(const char *folder) {
    cr_assert(shell("rm -rf copy && cp -R '%s' copy && chmod -R u+w copy", folder).status == 0);
    const Pieces commands = lines_of(read_file("copy/commands")),
                 expected = lines_of(read_file("copy/expected"));
    for (size_t i = 0; i < commands.count; i++)
        if (strcspn(commands.items[i], "#[") > 0)
            cr_expect(contains(expected, FORMAT("$ %s", commands.items[i])), "not recorded: %s",
                      commands.items[i]);

    Replay replay = {0};
    for (size_t i = 0; i < expected.count; i++) {
        char *kind = expected.items[i], *claim = strchr(kind, ' ');
        cr_assert(claim && (i > 0 || *kind == '$'), "line %zu of %sexpected", i + 1, folder);
        *claim++ = '\0';
        if (*kind == '$')
            replay = replay_command(claim);
        else
            check_claim(&replay, kind, claim);
    }
}

Test(release, every_release_still_holds) {
    glob_t folders;
    cr_assert(glob(source_path("tests/release/*/"), 0, NULL, &folders) == 0);
    for (size_t i = 0; i < folders.gl_pathc; i++)
        check_release(folders.gl_pathv[i]);
    globfree(&folders);
}
