// Runs the configs in tests/cases, whose comments carry their right answers:
//
//   #: args run {} -s step=0.1        the command line, {} being the file; by default 'run {}'
//   #: exit 1                         by default 0
//   #: says PATTERN                   on standard error
//   #: header t,x,y
//   #: silent                         nothing there but --stats
//   #: stat steps <= 500              a figure of --stats; or '>='
//   #: rows 501                       or 'rows >= 30'
//   #: last x = 0.25 within 1e-6      the last row
//   #: where t 0.5 x = 2 within 1e-6  the first row whose t reads 0.5
//   #: column t = 0 0.5 1 within 0    a whole column
//   #: text status = ok ok            a whole column, as text
//   #: all error.x = 0 within 1e-4    every row
//   #: unless PATTERN                 a warning or failure that matches will do instead of the rest
#include "support/support.h"

#include <glob.h>
#include <stdlib.h>

SUITE(cases);

// The rest of the first claim of this kind from `text` on, or NULL.
static char *claim_in(const char *text, const char *kind) {
    const char *start = FORMAT("#: %s ", kind), *found = strstr(text, start);
    return found ? arena_text(arena, found + strlen(start), strcspn(found + strlen(start), "\n"))
                 : NULL;
}

static long find_row(Output output, const char *column, const char *text) {
    long row = 0;
    while (strcmp(text_at(output, row, column), text) != 0)
        row++;
    return row;
}

static void check_numbers(Output output, const char *kind, char *claim) {
    char *values = strstr(claim, " = ") + 3, *saved;
    const double tolerance = strtod(strstr(values, "within") + strlen("within"), NULL);
    const char *column = strtok_r(claim, " ", &saved);
    long row = strcmp(kind, "last") == 0 ? -1 : 0;
    if (strcmp(kind, "where") == 0) {
        row = find_row(output, column, strtok_r(NULL, " ", &saved));
        column = strtok_r(NULL, " ", &saved);
    }
    for (; strncmp(values, " within", strlen(" within")) != 0; row++) {
        const double wanted = strtod(values, &values), found = number_at(output, row, column);
        cr_expect(fabs(found - wanted) <= tolerance, "%s: %s is %.15g, not %.15g", output.command,
                  column, found, wanted);
    }
    cr_expect(strcmp(kind, "column") != 0 || (size_t)row == output.rows, "%s: too many rows",
              output.command);
}

static void check_every_row(Output output, char *claim) {
    char *rest;
    const char *column = arena_text(arena, claim, strcspn(claim, " "));
    const double wanted = strtod(strstr(claim, " = ") + 3, &rest),
                 tolerance = strtod(rest + strlen(" within"), NULL);
    long row = 0;
    while (row < (long)output.rows && fabs(number_at(output, row, column) - wanted) <= tolerance)
        row++;
    cr_expect(row > 0 && row == (long)output.rows, "%s: %s is off in row %ld", output.command,
              column, row);
}

// `bound` is a number, with or without '>=' or '<=' before it.
static void check_figure(Output output, const char *name, double found, const char *bound) {
    const double number = strtod(bound + strspn(bound, "<>="), NULL);
    cr_expect(*bound == '<'   ? found <= number
              : *bound == '>' ? found >= number
                              : found == number,
              "%s: %s is %g, not %s", output.command, name, found, bound);
}

static void check_claim(Output output, const char *kind, char *claim) {
    if (strcmp(kind, "header") == 0) {
        cr_expect(strncmp(output.out, FORMAT("%s\n", claim), strlen(claim) + 1) == 0,
                  "%s: wrong header", output.command);
    } else if (strcmp(kind, "rows") == 0) {
        check_figure(output, kind, (double)output.rows, claim);
    } else if (strcmp(kind, "stat") == 0) {
        const char *name = arena_text(arena, claim, strcspn(claim, " "));
        check_figure(output, name, statistic(output, name), claim + strlen(name) + 1);
    } else if (strcmp(kind, "silent") == 0) {
        cr_expect(matches(output.err, "^(\\{[^\n]*\\}\n)?$"), "%s: %s", output.command, output.err);
    } else if (strcmp(kind, "all") == 0) {
        check_every_row(output, claim);
    } else if (strcmp(kind, "text") == 0) {
        cr_expect_str_eq(column_text(output, arena_text(arena, claim, strcspn(claim, " "))),
                         strstr(claim, " = ") + 3);
    } else if (strstr(claim, " within ")) {
        check_numbers(output, kind, claim);
    }
}

static void check_case(const char *path, const char *options) {
    Inputs inputs = {.arena = arena};
    inputs_allow(&inputs, MAX_CONFIG_BYTES);
    const char *text = input_read(&inputs, path, NOWHERE)->text;
    const char *args = claim_in(text, "args"), *status = claim_in(text, "exit"),
               *says = claim_in(text, "says"), *unless = claim_in(text, "unless");
    args = FORMAT("%s %s", args ? args : "run {}", options);
    const char *mark = strstr(args, "{}");
    // From standard input, so that a file's own name cannot satisfy a pattern; unless it needs its
    // folder.
    const char *file = strstr(text, "../") || strstr(text, ".csv\";") ? FORMAT("'%s'", path)
                                                                      : FORMAT("- <'%s'", path);
    const Output output = mark ? shell("befint %.*s%s%s", (int)(mark - args), args, file, mark + 2)
                               : shell("befint %s", args);
    if (unless && (output.status == 0 || output.status == 1) && matches(output.err, unless))
        return;
    expect_exit(output, status ? (int)strtol(status, NULL, 10) : 0, says ? says : "^");
    for (const char *line = text; (line = strstr(line, "#: ")); line++) {
        const char *kind = arena_text(arena, line + 3, strcspn(line + 3, " \r\n"));
        check_claim(output, kind, claim_in(line, kind));
    }
}

static void check_topic_with(const char *topic, const char *options) {
    glob_t found;
    cr_assert(glob(source_path(FORMAT("tests/cases/%s/*.cfg", topic)), 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check_case(found.gl_pathv[i], options);
    globfree(&found);
}

static void check_topic(const char *topic) {
    check_topic_with(topic, "");
}

Test(cases, paper) {
    check_topic("paper");
}
Test(cases, stiff) {
    check_topic("stiff");
}
Test(cases, events) {
    check_topic("events");
}
Test(cases, sliding) {
    check_topic("sliding");
}
Test(cases, methods) {
    check_topic("methods");
}
Test(cases, stiff_under_each_implicit_method) {
    check_topic_with("stiff", "-s method=bdf");
    check_topic_with("stiff", "-s method=rodas5p");
}
Test(cases, events_under_each_adaptive_method) {
    check_topic_with("events", "-s method=bdf");
    check_topic_with("events", "-s method=rodas5p");
    check_topic_with("events", "-s method=dop853");
}
Test(cases, trust) {
    check_topic("trust");
}
Test(cases, trust_under_rodas5p) {
    check_topic_with("trust", "-s method=rodas5p");
}
Test(cases, large_under_bdf) {
    check_topic_with("large", "-s method=bdf");
}
Test(cases, data) {
    check_topic("data");
    check_topic_with("data", "-s method=rodas5p");
}
Test(cases, analysis) {
    check_topic("analysis");
}
Test(cases, sweep) {
    check_topic("sweep");
}
Test(cases, fit) {
    shell("cp '%s'/*.csv .", source_path("tests/cases/fit"));
    check_topic("fit");
}
Test(cases, summary) {
    check_topic("summary");
}
Test(cases, large) {
    check_topic("large");
}
Test(cases, input) {
    check_topic("input");
}
