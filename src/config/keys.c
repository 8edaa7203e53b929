#include "config/keys.h"

#include "base/spelling.h"
#include "io/number.h"
#include "solver/linear/plan.h"
#include "solver/methods.h"
#include "solver/system/settings.h"

#include <string.h>

static const char *const nu_names[] = {"auto", "a-stable", NULL};
static const char *const newton_names[] = {"full", "linear", NULL};
static const char *const row_names[] = {"steps", "events", "last", "curve", NULL};
static const char *const verify_names[] = {"auto", "always", "never", NULL};
static const char *const code_names[] = {"auto", "interpreted", NULL};

// clang-format off
const Key keys[] = {
    [KEY_PARAMETERS]    = {"parameters", SCOPE_MODEL, TYPE_MEMBERS, .help = "values by name"},
    [KEY_TABLES]        = {"tables", SCOPE_MODEL, TYPE_MEMBERS, .help = "functions by name: a CSV file, or file, x, y, between, outside, unit"},
    [KEY_INITIAL]       = {"initial", SCOPE_MODEL, TYPE_MEMBERS, .help = "a value for each state; * for the rest"},
    [KEY_EXACT]         = {"exact", SCOPE_MODEL, TYPE_MEMBERS, .help = "closed-form solutions in t, by state"},
    [KEY_PROBLEM]       = {"problem", SCOPE_MODEL, TYPE_TEXT, .help = "a built-in name, a problem file or an SBML file"},
    [KEY_EQUATIONS]     = {"equations", SCOPE_MODEL, TYPE_LINES, .help = "the model, instead of a problem"},
    [KEY_DESCRIPTION]   = {"description", SCOPE_MODEL, TYPE_TEXT, .help = "one line of text"},
    [KEY_T_START]       = {"t_start", SCOPE_MODEL, TYPE_NUMBER, .help = "where time starts (0)"},
    [KEY_T_END]         = {"t_end", SCOPE_MODEL, TYPE_NUMBER, .help = "where it ends; may lie before t_start"},
    [KEY_EVENTS]        = {"events", SCOPE_MODEL, TYPE_EVENTS, .help = "groups of when, at, every, set, stop, delay and more"},
    [KEY_NONNEGATIVE]   = {"nonnegative", SCOPE_MODEL, TYPE_NAMES, .help = "states kept at or above zero, or *"},

    [KEY_METHOD]        = {"method", SCOPE_SOLVER, TYPE_CHOICE, "auto under smooth control, else be-filter",
                           .choices = method_names},
    [KEY_CONTROL]       = {"control", SCOPE_SOLVER, TYPE_CHOICE, "follows from step, tol or rtol",
                           .choices = control_names},
    [KEY_STEP]          = {"step", SCOPE_SOLVER, TYPE_NUMBER, "the fixed step, or the first one tried",
                           .domain = POSITIVE},
    [KEY_TOL]           = {"tol", SCOPE_SOLVER, TYPE_NUMBER, "the paper's TOL, for halving and doubling",
                           .domain = POSITIVE},
    [KEY_RTOL]          = {"rtol", SCOPE_SOLVER, TYPE_NUMBER, "relative tolerance (1e-6)",
                           .fallback = 1e-6, HALF_OPEN, 0, 1},
    [KEY_ATOL]          = {"atol", SCOPE_SOLVER, TYPE_MEMBERS, "absolute tolerance, or a group by state (follows each state)",
                           .fallback = 1e-9, NOT_NEGATIVE},
    [KEY_ACCURACY]      = {"accuracy", SCOPE_SOLVER, TYPE_NUMBER, "a bound on the whole run's error; finds the tolerances",
                           .domain = HALF_OPEN, 1e-12, 1},
    [KEY_VERIFY]        = {"verify", SCOPE_SOLVER, TYPE_CHOICE, "check the answer: when that is cheap, always or never",
                           .choices = verify_names},
    [KEY_MIN_STEP]      = {"min_step", SCOPE_SOLVER, TYPE_NUMBER, "fail rather than go below this step",
                           .domain = NOT_NEGATIVE},
    [KEY_MAX_STEP]      = {"max_step", SCOPE_SOLVER, TYPE_NUMBER, "the longest adaptive step",
                           .fallback = INFINITY, POSITIVE},
    [KEY_MAX_STEPS]     = {"max_steps", SCOPE_SOLVER, TYPE_NUMBER, "fail after as many (1e7; none at a fixed step)",
                           .fallback = 1e7, WHOLE, 1, 1e18},
    [KEY_NU]            = {"nu", SCOPE_SOLVER, TYPE_NUMBER, "the filter's strength, a number in [-2, 2)",
                           nu_names, 0, HALF_OPEN, -2, 2},
    [KEY_FILTER_PASSES] = {"filter_passes", SCOPE_SOLVER, TYPE_NUMBER, "how often the filter is applied (1)",
                           .fallback = 1, WHOLE, 0, 1000},
    [KEY_NEWTON]        = {"newton", SCOPE_SOLVER, TYPE_CHOICE, "solve each step, or iterate once",
                           .choices = newton_names},
    [KEY_LINEAR_SOLVER] = {"linear_solver", SCOPE_SOLVER, TYPE_CHOICE, "for the Newton matrix",
                           .choices = linear_names},
    [KEY_CODE]          = {"code", SCOPE_SOLVER, TYPE_CHOICE, "machine code where it can be had; the output is the same",
                           .choices = code_names},

    [KEY_ROWS]          = {"output.rows", SCOPE_OUTPUT, TYPE_CHOICE, "curve or steps, by the method; last in a sweep",
                           .choices = row_names},
    [KEY_EVERY]         = {"output.every", SCOPE_OUTPUT, TYPE_NUMBER, "instead of rows: a spacing in time",
                           .domain = POSITIVE},
    [KEY_TIMES]         = {"output.times", SCOPE_OUTPUT, TYPE_TIMES,
                           .help = "instead of rows: a list, a table, linspace(a, b, n) or geomspace(a, b, n)"},
    [KEY_FROM]          = {"output.from", SCOPE_OUTPUT, TYPE_NUMBER, .help = "leave out rows before this time"},
    [KEY_COLUMNS]       = {"output.columns", SCOPE_OUTPUT, TYPE_NAMES,
                           .help = "t, *, names, or exact., error., solver., max., integral. and a name (t,*)"},
    [KEY_DIGITS]        = {"output.digits", SCOPE_OUTPUT, TYPE_NUMBER, "significant digits (all that are needed)",
                           .fallback = ALL_DIGITS, WHOLE, 1, ALL_DIGITS},
    [KEY_FILE]          = {"output.file", SCOPE_OUTPUT, TYPE_TEXT, .help = "like -o"},

    [KEY_SWEEP]         = {"sweep", SCOPE_SWEEP, TYPE_AXES, .help = "axes for befint sweep; run ignores them"},
};
// clang-format on

KeyId key_find(const char *name, size_t length) {
    KeyId id = 0;
    while (id < KEY_COUNT &&
           !(strlen(keys[id].name) == length && memcmp(keys[id].name, name, length) == 0))
        id++;
    return id;
}

static const char *last_word(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

noreturn void key_refuse_unknown(Arena *arena, Place place, const char *name,
                                 const char *otherwise) {
    // What other tools call the same things.
    static const char *const elsewhere[][2] = {{"dt", "step"},
                                               {"h", "step"},
                                               {"step_size", "step"},
                                               {"first_step", "step"},
                                               {"initial_step", "step"},
                                               {"dtmax", "max_step"},
                                               {"hmax", "max_step"},
                                               {"dtmin", "min_step"},
                                               {"hmin", "min_step"},
                                               {"t0", "t_start"},
                                               {"tmax", "t_end"},
                                               {"tf", "t_end"},
                                               {"t_final", "t_end"},
                                               {"t_stop", "t_end"},
                                               {"t_span", "t_end"},
                                               {"total", "t_end"},
                                               {"reltol", "rtol"},
                                               {"abstol", "atol"},
                                               {"tolerance", "rtol"},
                                               {"toler", "rtol"},
                                               {"par", "parameters"},
                                               {"param", "parameters"},
                                               {"params", "parameters"},
                                               {"init", "initial"},
                                               {"x0", "initial"},
                                               {"y0", "initial"},
                                               {"solver", "method"},
                                               {"t_eval", "output.times"},
                                               {"saveat", "output.times"},
                                               {"trans", "output.from"}};
    if (strcmp(name, "output") == 0)
        refuse(arena, place,
               "output is a group\nname one of its keys, as in output.rows=last; a file is named "
               "with -o");
    Suggestion suggestion = {.typed = name};
    suggestion_offer(&suggestion, "output");
    for (KeyId id = 0; id < KEY_COUNT; id++) {
        suggestion_offer(&suggestion, keys[id].name);
        if (strcmp(last_word(name), last_word(keys[id].name)) == 0)
            refuse(arena, place, "unknown key '%.60s'\ndid you mean '%s'? It belongs %s", name,
                   keys[id].name,
                   keys[id].scope == SCOPE_OUTPUT ? "in the group output = { ... };"
                                                  : "outside any group");
    }
    for (size_t i = 0; i < COUNT_OF(elsewhere); i++)
        if (same_choice(name, elsewhere[i][0]))
            suggestion.best = elsewhere[i][1];
    refuse(arena, place, "unknown key '%.60s'\n%s", name,
           suggestion_hint(arena, &suggestion, otherwise));
}

const char *key_label(Arena *arena, KeyId key, const char *member) {
    return member ? arena_format(arena, "%s.%.60s", keys[key].name, member) : keys[key].name;
}

// What the number should have been, or NULL.
static const char *unmet_demand(Arena *arena, const Key *key, double x) {
    if (!isfinite(x))
        return "a finite number";
    switch (key->domain) {
    case POSITIVE: return x > 0 ? NULL : "positive";
    case NOT_NEGATIVE: return x >= 0 ? NULL : "zero or positive";
    case WHOLE:
        return x == floor(x) && x >= key->low && x <= key->high
                   ? NULL
                   : arena_format(arena, "a whole number from %g to %g", key->low, key->high);
    case HALF_OPEN:
        return x >= key->low && x < key->high
                   ? NULL
                   : arena_format(arena, "at least %g and below %g", key->low, key->high);
    default: return NULL;
    }
}

void key_check_number(Arena *arena, Place place, KeyId key, const char *member, double number) {
    const char *demand = unmet_demand(arena, &keys[key], number);
    if (demand)
        refuse(arena, place, "%s must be %s, not %s\n%s", key_label(arena, key, member), demand,
               NUMBER_TEXT(number),
               key == KEY_NU                   ? "outside that range the method is not zero-stable"
               : key == KEY_STEP && number < 0 ? "to go backward, put t_end before t_start"
                                               : "");
}

bool key_can_vary(KeyId key) {
    const KeyType type = keys[key].type;
    return keys[key].scope <= SCOPE_SOLVER && key != KEY_EXACT &&
           (type == TYPE_NUMBER || type == TYPE_CHOICE || type == TYPE_MEMBERS);
}
