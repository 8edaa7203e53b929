#include "cli/options.h"

#include "base/spelling.h"
#include "config/keys.h"

// clang-format off
const Option options[] = {
    [OPTION_SET]         = {"-s", "--set", "KEY=VALUE", "override a setting; KEY= unsets it"},
    [OPTION_PARAMETER]   = {"-p", "--parameter", "NAME=VALUE", "short for -s parameters.NAME=VALUE"},
    [OPTION_INITIAL]     = {"-i", "--initial", "NAME=VALUE", "short for -s initial.NAME=VALUE"},
    [OPTION_POINTS_FILE] = {NULL, "--points", "FILE.csv", "one more axis, the first: a row a point"},
    [OPTION_FREE]        = {NULL, "--free", "LIST", "what to fit: NAME, NAME=LOW..HIGH, initial.NAME"},
    [OPTION_STARTS]      = {NULL, "--starts", "N", "add N starts, spread within the bounds"},
    [OPTION_SAVE]        = {NULL, "--save", "FILE.cfg", "write a config that runs the fitted model"},
    [OPTION_PLOT]        = {NULL, "--plot", "FILE.png", "draw the data on the fitted curves"},
    [OPTION_JOBS]        = {"-j", "--jobs", "N", "threads (all the processors at hand)"},
    [OPTION_SHARD]       = {NULL, "--shard", "K/N", "do the K-th of N blocks; cat joins them"},
    [OPTION_NO_LANES]    = {NULL, "--no-lanes", NULL, "make the runs one at a time, not in vector lanes"},
    [OPTION_METHODS]     = {NULL, "--methods", "LIST", "the methods (be,be-filter,bdf2)"},
    [OPTION_HALVINGS]    = {NULL, "--halvings", "N", "how often to halve the step (3)"},
    [OPTION_METHOD]      = {NULL, "--method", "M", "be, be-filter or bdf2 (be-filter)"},
    [OPTION_NU]          = {NULL, "--nu", "V", "auto, a-stable or a number (auto)"},
    [OPTION_TAU]         = {NULL, "--tau", "T", "the ratio of a step to the one before (1)"},
    [OPTION_OMEGA_K]     = {NULL, "--omega-k", "LIST", "for wave: frequency times step (0.05 to 1)"},
    [OPTION_X]           = {"-x", NULL, "COLUMN", "along the bottom (t, a sweep's axis, or the first)"},
    [OPTION_Y]           = {"-y", NULL, "COLUMNS", "up the side (all other numbers)"},
    [OPTION_BY]          = {NULL, "--by", "COLUMN", "a colour for each of its values (a sweep's axes)"},
    [OPTION_HEAT]        = {NULL, "--heat", "COLUMN", "as colours, over two axes or an array's indices"},
    [OPTION_DATA]        = {NULL, "--data", "CSV", "one more file, drawn as points"},
    [OPTION_POINTS]      = {NULL, "--points", NULL, "points in place of lines"},
    [OPTION_PANELS]      = {NULL, "--panels", NULL, "a panel with its own scale for each column"},
    [OPTION_EQUAL]       = {NULL, "--equal", NULL, "the same scale on both axes, for orbits"},
    [OPTION_LOG]         = {NULL, "--log", "x|y|xy", "logarithmic axes; add c for the colours"},
    [OPTION_TITLE]       = {NULL, "--title", "TEXT", "a line above the picture"},
    [OPTION_X_LABEL]     = {NULL, "--xlabel", "TEXT", "below the x axis (the column's name)"},
    [OPTION_Y_LABEL]     = {NULL, "--ylabel", "TEXT", "beside the y axis (the columns' names)"},
    [OPTION_OUTPUT]      = {"-o", "--output", "FILE", "write there, not to standard output"},
    [OPTION_STATS]       = {NULL, "--stats", NULL, "end standard error with the work done, as JSON"},
    [OPTION_NO_HEADER]   = {NULL, "--no-header", NULL, "leave out the header line"},
    [OPTION_HEADER]      = {NULL, "--header", NULL, "write the header line"},
    [OPTION_QUIET]       = {"-q", "--quiet", NULL, "no progress and no warnings"},
    [OPTION_HELP]        = {"-h", "--help", NULL, "print this help"},
};
// clang-format on

// Whether `word` is this option. An argument joined to it, as in -j8 or --tau=2, is left in
// `joined`.
static bool matches(const Option *option, const char *word, const char **joined) {
    const size_t length = strcspn(word, "=");
    *joined = NULL;
    if (option->name && strlen(option->name) == length &&
        strncmp(word, option->name, length) == 0) {
        *joined = word[length] ? word + length + 1 : NULL;
        return true;
    }
    if (!option->letter || strncmp(word, option->letter, 2) != 0 || (word[2] && !option->argument))
        return false;
    *joined = word[2] ? word + 2 : NULL;
    return true;
}

static noreturn void refuse_option(Arena *arena, const char *command, OptionSet accepted,
                                   const char *word) {
    const char *name = arena_text(arena, word, strcspn(word, "=")), *key = name + strspn(name, "-");
    Suggestion suggestion = {.typed = name};
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        if (accepted & TAKES(id) && options[id].name && word[1] == '-')
            suggestion_offer(&suggestion, options[id].name);
    if (accepted & TAKES(OPTION_SET) && key_find(key, strlen(key)) < KEY_COUNT)
        suggestion.best = arena_format(arena, "-s %s=...", key);
    refuse(arena, NOWHERE, "%s has no option '%.60s'\n%s", command, name,
           suggestion_hint(arena, &suggestion,
                           arena_format(arena, "see 'befint %s --help'", command)));
}

// Returns the last word used.
static char **read_option(Arena *arena, Arguments *arguments, const char *command,
                          OptionSet accepted, char **word) {
    const char *argument = NULL;
    OptionId id = 0;
    while (id < OPTION_COUNT && !(accepted & TAKES(id) && matches(&options[id], *word, &argument)))
        id++;
    if (id == OPTION_COUNT)
        refuse_option(arena, command, accepted, *word);
    if (argument && !options[id].argument)
        refuse(arena, NOWHERE, "%s takes no value", options[id].name);
    if (options[id].argument && (!(argument || (argument = *++word)) || !*argument))
        refuse(arena, NOWHERE, "%s needs a value: %s %s", option_name(id), option_name(id),
               options[id].argument);
    if (id == OPTION_POINTS_FILE && arguments->last[id])
        refuse(arena, NOWHERE, "--points can be given only once\njoin the files into one");
    if (id == OPTION_HEADER || id == OPTION_NO_HEADER)
        arguments->last[OPTION_HEADER] = arguments->last[OPTION_NO_HEADER] = NULL;
    arguments->last[id] = argument ? argument : "";
    PUSH(arena, arguments->given, (Given){id, arguments->last[id]});
    return word;
}

void arguments_parse(Arena *arena, Arguments *arguments, const char *command, OptionSet accepted,
                     size_t most_operands, char **words) {
    bool options_ended = false;
    for (char **word = words; *word && !arguments->last[OPTION_HELP]; word++) {
        if (!options_ended && strcmp(*word, "--") == 0)
            options_ended = true;
        else if (!options_ended && (*word)[0] == '-' && (*word)[1])
            word = read_option(arena, arguments, command, accepted, word);
        else if (arguments->operands.count < most_operands)
            PUSH(arena, arguments->operands, *word);
        else if (most_operands == 0)
            refuse(arena, NOWHERE, "%s takes no argument, but got '%.60s'", command, *word);
        else
            refuse(arena, NOWHERE, "unexpected argument '%.60s' after '%.60s'\n%s", *word,
                   arguments->operands.items[most_operands - 1],
                   strchr(*word, '=')
                       ? "each setting needs its own -s, and each parameter its own -p"
                       : "put quotes around a value that has spaces");
    }
}

Words arguments_of(Arena *arena, const Arguments *arguments, OptionId id) {
    Words words = {0};
    for (size_t i = 0; i < arguments->given.count; i++)
        if (arguments->given.items[i].id == id)
            PUSH(arena, words, arguments->given.items[i].argument);
    return words;
}
