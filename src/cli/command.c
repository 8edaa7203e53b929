// For the set of processors that this process may use, which POSIX cannot tell.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "cli/command.h"

#include "base/numeric.h"
#include "base/stopwatch.h"
#include "cli/message.h"
#include "problem/option_values.h"

#include <errno.h>
#include <sched.h>
#include <unistd.h>

enum { MAX_THREADS = 1024 };

Config *load_file(Invocation *invocation) {
    static const KeyId groups[] = {[OPTION_SET] = KEY_COUNT,
                                   [OPTION_PARAMETER] = KEY_PARAMETERS,
                                   [OPTION_INITIAL] = KEY_INITIAL};
    inputs_allow(&invocation->inputs, MAX_CONFIG_BYTES);
    for (size_t i = 0; i < invocation->arguments.given.count; i++) {
        const Given given = invocation->arguments.given.items[i];
        if (TAKES(given.id) & TAKES_OVERRIDES)
            PUSH(invocation->arena, invocation->overrides,
                 override_parse(&invocation->inputs, option_name(given.id), groups[given.id],
                                given.argument));
    }
    return config_load(&invocation->inputs, first_operand(invocation), invocation->overrides.items,
                       invocation->overrides.count);
}

void apply_overrides(const Invocation *invocation, Config *config) {
    for (size_t i = 0; i < invocation->overrides.count; i++)
        config_override(config, &invocation->overrides.items[i], LAYER_COMMAND_LINE);
}

static size_t processors(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? size_min((size_t)online, MAX_THREADS) : 1;
}

size_t thread_count(const Invocation *invocation) {
    const char *jobs = invocation->arguments.last[OPTION_JOBS];
    return jobs ? option_count(invocation->arena, "-j", jobs, 1, MAX_THREADS) : processors();
}

static void print_warnings(const Invocation *invocation) {
    for (const Error *warning; (warning = arena_take_warning(invocation->arena));)
        if (!invocation->arguments.last[OPTION_QUIET])
            print_error(warning);
}

Stream *begin_output(Invocation *invocation, const Config *config) {
    const char *path = invocation->arguments.last[OPTION_OUTPUT];
    if (!path && config && config_value(config, KEY_FILE))
        path = config_value(config, KEY_FILE)->text->text;
    invocation->destination = destination_open(invocation->arena, path, &invocation->inputs.files);
    print_warnings(invocation);
    catch_interrupts(invocation->destination->descriptor);
    invocation->started = seconds_now();
    return &invocation->destination->stream;
}

Monitor begin_monitoring(Invocation *invocation, bool threaded) {
    Destination *destination = invocation->destination;
    return meter_start(&invocation->meter, &destination->stream, threaded,
                       isatty(destination->descriptor), invocation->arguments.last[OPTION_QUIET]);
}

void end_output(Invocation *invocation, const Result *result, bool complete) {
    Destination *destination = invocation->destination;
    invocation->destination = NULL;
    meter_clear(&invocation->meter);
    complete &= !result->stopped;
    const bool written = destination_close(destination, complete);
    const double seconds = seconds_now() - invocation->started - result->check_seconds;
    if (destination->error == EPIPE) // the reader has all that it wants
        return;

    print_warnings(invocation);
    if (result->warning.message[0] && !invocation->arguments.last[OPTION_QUIET])
        print_error(&result->warning);
    invocation->status = written ? result->error.status : STATUS_SYSTEM;
    if (result->error.status)
        print_error(&result->error);
    if (!written)
        print_note("cannot write %s: %s", destination->name, strerror(destination->error));
    if (destination->file.partial)
        print_note("%sthe output so far is in %s, and %s is %s",
                   was_interrupted() ? "interrupted; " : "", destination->file.partial,
                   destination->name,
                   destination->file.damaged ? "partly overwritten" : "untouched");
    if (invocation->arguments.last[OPTION_STATS])
        print_stats(result, seconds, invocation->inputs.checksum);
}

void abandon(Invocation *invocation, const Error *error) {
    Destination *destination = invocation->destination;
    invocation->arguments.last[OPTION_STATS] = NULL;
    if (destination && destination->delivered) {
        end_output(invocation, &(Result){.error = *error}, false);
        return;
    }
    if (destination)
        destination_discard(destination);
    print_error(error);
    invocation->status = error->status;
}
