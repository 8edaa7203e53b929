// Runs the tables in tests/cases/trust, a file for each kind of trouble. A line is
//
//   EQUATIONS | INITIAL | T_END | FORMULA = ITS RIGHT VALUE AT THE END | FURTHER KEYS
//
// A right value is a closed form, or else comes from bdf and rkf45 at rtol 1e-13, with a max_step
// of 1e-5 of the span.
#include "support/support.h"

#include <ctype.h>

SUITE(kinds);

typedef struct {
    const char *equations, *initial, *t_end, *claim, *keys;
} Case;

static const char *next_field(char **line) {
    char *field = *line, *end = strstr(field, " | ");
    *line = end ? end + strlen(" | ") : field + strlen(field);
    if (end)
        *end = '\0';
    return field;
}

// The list ends with a case that has no equations.
static const Case *cases_of(const char *kind) {
    LIST(Case) cases = {0};
    char *text = FORMAT("%s", read_file(source_path(FORMAT("tests/cases/trust/%s.txt", kind)))),
         *saved;
    for (char *line = strtok_r(text, "\n", &saved); line; line = strtok_r(NULL, "\n", &saved)) {
        const char *field[5];
        for (size_t i = 0; i < COUNT_OF(field); i++)
            field[i] = next_field(&line);
        if (*field[0] != '#')
            PUSH(arena, cases, ((Case){field[0], field[1], field[2], field[3], field[4]}));
    }
    cr_assert_geq(cases.count, 10, "%s", kind);
    PUSH(arena, cases, (Case){0});
    return cases.items;
}

#define FOR_EACH_CASE(c, kind) for (const Case *(c) = cases_of(kind); (c)->equations; (c)++)

static const char *config_of(const Case *c) {
    const char *right = strstr(c->claim, " = ");
    return FORMAT("equations = \"%s; miss = (%.*s)/(%s) - 1\"; initial = { %s; }; t_end = \"%s\"; "
                  "%s output = { rows = \"last\"; columns = [\"miss\"]; };",
                  c->equations, (int)(right - c->claim), c->claim, right + strlen(" = "),
                  c->initial, c->t_end, c->keys);
}

// The same solution toward negative times: t and every derivative change sign.
static const char *mirrored_config_of(const Case *c) {
    const char *text = "";
    bool is_in_rate = false;
    for (const char *p = c->equations; *p; p++) {
        const bool starts_name = isalpha(*p) && (p == c->equations || !isalnum(p[-1]));
        if (is_in_rate && (*p == ';' || strncmp(p, " for ", strlen(" for ")) == 0)) {
            text = FORMAT("%s)%c", text, *p);
            is_in_rate = false;
        } else if (starts_name && *p == 't' && !isalnum(p[1])) {
            text = FORMAT("%s(-t)", text);
        } else if (starts_name && is_in_rate && p[1] == '\'') {
            text = FORMAT("%s(-%c')", text, *p++);
        } else if (*p == '=' && p[-2] == '\'') {
            text = FORMAT("%s= -(", text);
            is_in_rate = true;
        } else {
            text = FORMAT("%s%c", text, *p);
        }
    }
    return config_of(&(Case){FORMAT("%s%s", text, is_in_rate ? ")" : ""), c->initial,
                             FORMAT("-(%s)", c->t_end), c->claim, c->keys});
}

static void expect_right(Output output, double tolerance, double most_steps) {
    cr_expect(output.status == 0 && matches(output.err, "^\\{[^\n]*\\}\n$") &&
                  fabs(number_at(output, -1, "miss")) <= tolerance &&
                  statistic(output, "steps") <= most_steps,
              "%s\n%s%s", output.command, output.out, output.err);
}

static void expect_kind_right(const char *kind, double most_steps) {
    FOR_EACH_CASE(c, kind) {
        FOR_EACH_STIFF_METHOD(method)
            expect_right(befint("run", config_of(c), FORMAT("--stats -s method=%s", *method)), 1e-3,
                         most_steps);
        expect_right(befint("sweep", config_of(c), "--stats -s max_steps=1e6,2e6"), 1e-3,
                     2 * most_steps);
        if (!strstr(c->keys, " at = "))
            expect_right(befint("run", mirrored_config_of(c), "--stats"), 1e-3, most_steps);
    }
}

// For the kinds that are not stiff. Second order leaves more drift, which is not in question here.
static void expect_kind_right_by_other_methods(const char *kind) {
    FOR_EACH_CASE(c, kind) {
        expect_right(befint("run", config_of(c), "--stats -s method=dop853"), 1e-3, INFINITY);
        expect_right(
            befint("run", config_of(c), "--stats -s method=bdf2 -s control=smooth -s verify=never"),
            1e-2, INFINITY);
    }
}

#define GUARDED(kind, most_steps)                                                                  \
    Test(kinds, kind) {                                                                            \
        expect_kind_right(#kind, most_steps);                                                      \
        expect_kind_right_by_other_methods(#kind);                                                 \
    }
GUARDED(forcing, 20000)
GUARDED(small, 20000)
GUARDED(powers, 5000)
GUARDED(limits, 5000)
GUARDED(ties, 10000)
GUARDED(gates, 10000)

Test(kinds, poles) {
    expect_kind_right("poles", 2000);
}

Test(kinds, quiet) {
    expect_kind_right("quiet", 50000);
}

// The first option that a warning names, or NULL.
static const char *advice_in(Output output) {
    const char *option = strstr(output.err, " -s ");
    return option ? arena_text(arena, option,
                               strlen(" -s ") + strcspn(option + strlen(" -s "), ",; \n"))
                  : NULL;
}

static void expect_right_or_mended(const char *config, const char *method, const char *cause) {
    const Output output = befint("run", config, FORMAT("--stats -s method=%s", method));
    if (!matches(output.err, "inaccurate")) {
        expect_right(output, 0.03, INFINITY);
        return;
    }
    cr_expect(matches(output.err, cause), "%s\n%s", output.command, output.err);
    cr_assert(advice_in(output), "%s\n%s", output.command, output.err);
    expect_right(
        befint("run", config, FORMAT("--stats -s method=%s %s", method, advice_in(output))), 0.01,
        INFINITY);
}

static void expect_kind_right_or_mended(const char *kind, const char *cause) {
    FOR_EACH_CASE(c, kind) {
        FOR_EACH_STIFF_METHOD(method)
            expect_right_or_mended(config_of(c), *method, cause);
        expect_right_or_mended(mirrored_config_of(c), "auto", cause);
    }
}

Test(kinds, growth) {
    expect_kind_right_or_mended("growth", "cause is a mode that grows|a tighter one goes on");
}

Test(kinds, features) {
    expect_kind_right_or_mended("features", "cause is a narrow feature");
}

Test(kinds, drift) {
    expect_kind_right_or_mended("drift", "cause is drift");
}

Test(kinds, chaos_is_named_and_the_advised_span_is_silent) {
    FOR_EACH_CASE(c, "chaos") {
        FOR_EACH_OF(method, "auto", "bdf") {
            const Output output = run(config_of(c), FORMAT("-s method=%s", *method));
            cr_assert(matches(output.err, "inaccurate.*cause is chaos"), "%s\n%s", output.command,
                      output.err);
            expect_exit(run(config_of(c), FORMAT("-s method=%s %s", *method, advice_in(output))), 0,
                        "^$");
        }
    }
}

Test(kinds, cancellation) {
    FOR_EACH_CASE(c, "cancellation") {
        FOR_EACH_STIFF_METHOD(method) {
            const Output output = run(config_of(c), FORMAT("--stats -s method=%s", *method));
            if (!matches(output.err, "inaccurate.*cause is cancellation"))
                expect_right(output, 1e-3, INFINITY);
        }
    }
}
