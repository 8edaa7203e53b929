#include "study/analysis/analyze.h"
#include "base/spelling.h"
#include "cli/command.h"
#include "problem/option_values.h"
#include "solver/methods.h"

enum { METHOD, REGION, WAVE };
static const char *const subjects[] = {"method", "region", "wave", NULL};

// Beyond these the coefficients cancel to rounding.
#define LARGEST_TAU 1e6
#define LARGEST_NU 1e6

static Analysis read_method(const Invocation *invocation, int subject) {
    Arena *arena = invocation->arena;
    const char *const *given = invocation->arguments.last,
                      *nu = given[OPTION_NU] ? given[OPTION_NU] : "auto";
    const Method *method =
        &methods[given[OPTION_METHOD]
                     ? choice_require(arena, NOWHERE, "method", method_names, given[OPTION_METHOD])
                     : METHOD_BE_FILTER];
    const double tau = given[OPTION_TAU] ? option_number(arena, "--tau", given[OPTION_TAU]) : 1;
    if (tau < 1 / LARGEST_TAU || tau > LARGEST_TAU)
        refuse(arena, NOWHERE, "--tau is a ratio of steps, and must be positive: from %g to %g",
               1 / LARGEST_TAU, LARGEST_TAU);
    if (subject == WAVE && tau != 1)
        refuse(arena, NOWHERE, "wave errors are for a constant step only\nleave out --tau");

    const int rule = choice_find(keys[KEY_NU].choices, nu);
    const Filter filter = {rule < 0 ? NU_GIVEN : (NuRule)rule,
                           rule < 0 ? option_number(arena, "--nu", nu) : 0, 1};
    if (fabs(filter.nu) > LARGEST_NU)
        refuse(arena, NOWHERE, "--nu must lie between %g and %g", -LARGEST_NU, LARGEST_NU);
    if (given[OPTION_NU] && !method->filters)
        warn(arena, NOWHERE, "--nu is ignored by %s", method_name(method));
    return analysis_of(arena, method, filter, tau);
}

static Series read_frequencies(const Invocation *invocation, int subject) {
    const char *given = invocation->arguments.last[OPTION_OMEGA_K];
    if (given && subject != WAVE)
        refuse(invocation->arena, NOWHERE, "--omega-k belongs to 'analyze wave'");
    const Series series =
        option_series(invocation->arena, "--omega-k", given ? given : "linspace(0.05, 1, 20)");
    bool positive = series.first > 0 && series.last > 0;
    for (size_t i = 0; series.kind == SERIES_LISTED && i < series.count; i++)
        positive &= series.listed[i] > 0;
    if (!positive)
        refuse(invocation->arena, NOWHERE, "the values of --omega-k must be positive");
    return series;
}

static void run(Invocation *invocation) {
    const int subject =
        choice_require(invocation->arena, NOWHERE, "analysis", subjects, first_operand(invocation));
    const Analysis analysis = read_method(invocation, subject);
    const Series omega_k = read_frequencies(invocation, subject);
    Stream *out = begin_output(invocation, NULL);
    if (subject == WAVE)
        analysis_write_wave(&analysis, &omega_k, out, wants_header(invocation));
    else
        (subject == METHOD ? analysis_write_method
                           : analysis_write_region)(&analysis, out, wants_header(invocation));
    end_output(invocation, &(Result){0}, true);
}

const Command analyze_command = {
    .name = "analyze",
    .operand = "method|region|wave",
    .summary = "Work out a two-step method's coefficients, stability and wave errors",
    .details = "  method  its coefficients, order, error constant and stability\n"
               "  region  the boundary of its stability region\n"
               "  wave    its errors in amplitude and phase, at a constant step\n",
    .example = "befint analyze method --tau 2 --nu a-stable",
    .options = TAKES_CSV_OPTIONS | TAKES(OPTION_METHOD) | TAKES(OPTION_NU) | TAKES(OPTION_TAU) |
               TAKES(OPTION_OMEGA_K),
    .run = run,
};
