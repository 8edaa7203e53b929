// The command line, parsed from one table of options.
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "base/list.h"

#include <stdint.h>

typedef enum {
    OPTION_SET,
    OPTION_PARAMETER,
    OPTION_INITIAL,
    OPTION_POINTS_FILE,
    OPTION_FREE,
    OPTION_STARTS,
    OPTION_SAVE,
    OPTION_PLOT,
    OPTION_JOBS,
    OPTION_SHARD,
    OPTION_NO_LANES,
    OPTION_METHODS,
    OPTION_HALVINGS,
    OPTION_METHOD,
    OPTION_NU,
    OPTION_TAU,
    OPTION_OMEGA_K,
    OPTION_X,
    OPTION_Y,
    OPTION_BY,
    OPTION_HEAT,
    OPTION_DATA,
    OPTION_POINTS,
    OPTION_PANELS,
    OPTION_EQUAL,
    OPTION_LOG,
    OPTION_TITLE,
    OPTION_X_LABEL,
    OPTION_Y_LABEL,
    OPTION_OUTPUT,
    OPTION_STATS,
    OPTION_NO_HEADER,
    OPTION_HEADER,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_COUNT,
} OptionId;

typedef uint64_t OptionSet;
_Static_assert(OPTION_COUNT <= 64, "an OptionSet has a bit for each option");

#define TAKES(option) ((OptionSet)1 << (option))
#define TAKES_OVERRIDES (TAKES(OPTION_SET) | TAKES(OPTION_PARAMETER) | TAKES(OPTION_INITIAL))
#define TAKES_CSV_OPTIONS (TAKES(OPTION_OUTPUT) | TAKES(OPTION_NO_HEADER) | TAKES(OPTION_HEADER))
#define TAKES_ALWAYS (TAKES(OPTION_QUIET) | TAKES(OPTION_HELP))

typedef struct {
    const char *letter, *name; // "-s" and "--set"; either may be NULL
    const char *argument;      // NULL for a flag
    const char *help;
} Option;

extern const Option options[OPTION_COUNT];

typedef struct {
    OptionId id;
    const char *argument;
} Given;

typedef LIST(const char *) Words;

typedef struct {
    Words operands;
    const char *last[OPTION_COUNT]; // each option's last argument, "" for a flag, or NULL
    LIST(Given) given;              // all, in order
} Arguments;

void arguments_parse(Arena *arena, Arguments *arguments, const char *command, OptionSet accepted,
                     size_t most_operands, char **words);

// Every argument of an option that may be given more than once.
Words arguments_of(Arena *arena, const Arguments *arguments, OptionId id);

static inline const char *option_name(OptionId id) {
    return options[id].letter ? options[id].letter : options[id].name;
}

#endif
