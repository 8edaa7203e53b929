// A command is one record. The rest is what the commands share.
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/options.h"
#include "cli/progress.h"
#include "config/config.h"
#include "io/destination.h"
#include "study/run/monitor.h"

typedef struct Command Command;

typedef struct {
    Arena *arena;
    char **words; // of the command line, after the program's name
    Arguments arguments;
    Inputs inputs;
    LIST(Override) overrides;
    Destination *destination; // once output has begun
    double started;           // when it did
    Meter meter;
    Status status;
} Invocation;

struct Command {
    const char *name;
    // As in --help: a word for each, in brackets if optional, with ... if repeated.
    const char *operand;
    const char *summary, *details, *example;
    bool help_teaches_configs;
    OptionSet options;
    void (*run)(Invocation *invocation);
};

// The operand's config without the command line, whose overrides are left in the invocation.
Config *load_file(Invocation *invocation);
void apply_overrides(const Invocation *invocation, Config *config);
// -j, or else the processors at hand.
size_t thread_count(const Invocation *invocation);

// Opens -o, or else the config's file if there is a config, or else standard output. Call it once
// the input is known to be good. The warnings so far are printed.
Stream *begin_output(Invocation *invocation, const Config *config);
// `threaded` says that other threads will write the output.
Monitor begin_monitoring(Invocation *invocation, bool threaded);
// Closes the output, reports, and sets the status. `complete` output is put in place.
void end_output(Invocation *invocation, const Result *result, bool complete);

// The same for work that has raised an error, whether or not output had begun.
void abandon(Invocation *invocation, const Error *error);

static inline const char *first_operand(const Invocation *invocation) {
    return invocation->arguments.operands.items[0];
}

// Whether anything would show what the check finds.
static inline bool wants_verdict(const Invocation *invocation) {
    return !invocation->arguments.last[OPTION_QUIET] || invocation->arguments.last[OPTION_STATS];
}

static inline bool wants_header(const Invocation *invocation) {
    return !invocation->arguments.last[OPTION_NO_HEADER];
}

#endif
