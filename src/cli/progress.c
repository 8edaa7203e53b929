#include "cli/progress.h"

#include "base/numeric.h"
#include "base/stopwatch.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define QUIET_SECONDS 0.5
#define REFRESH_SECONDS 0.1

// timeout(1) sends its signal twice at once, and means it once.
#define ECHO_SECONDS 0.1

static atomic_int interruption;
static _Atomic double interrupted_at;

static void end_by(int signal_number) {
    sigaction(signal_number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(signal_number);
}

// A second signal ends the process at once.
static void note_interrupt(int signal_number) {
    const double now = seconds_now();
    double first = 0;
    if (atomic_compare_exchange_strong(&interrupted_at, &first, now))
        interruption = signal_number;
    else if (now - first > ECHO_SECONDS)
        end_by(signal_number);
}

void catch_interrupts_always(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART}, before;
        if (sigaction(signals[i], NULL, &before) == 0 &&
            before.sa_handler != SIG_IGN) // as under nohup
            sigaction(signals[i], &action, NULL);
    }
}

void catch_interrupts(int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && !S_ISFIFO(status.st_mode) && !S_ISSOCK(status.st_mode))
        catch_interrupts_always();
}

bool was_interrupted(void) {
    return interruption != 0;
}

void pass_on_interrupt(void) {
    if (interruption)
        end_by(interruption);
}

void meter_clear(Meter *meter) {
    if (meter->shown)
        fputs("\r\033[K", stderr);
    meter->shown = false;
}

static void show(Meter *meter, double done, double elapsed) {
    const long left = (long)clamp(elapsed * (1 - done) / done + 1, 0, 1e9);
    if (done > 0 && left < 1000000)
        fprintf(stderr, "\r%5.1f%% done, about %ld:%02ld:%02ld left\033[K\r", 100 * done,
                left / 3600, left / 60 % 60, left % 60);
    else
        fprintf(stderr, "\r%5.1f%% done\033[K\r", 100 * done);
    meter->shown = true;
}

static bool tick(void *context, double done) {
    Meter *meter = context;
    const double now = seconds_now();
    if (now >= meter->next_time) {
        meter->next_time = now + REFRESH_SECONDS;
        if (meter->rows)
            stream_flush(meter->rows);
        if (meter->enabled && now - meter->started >= QUIET_SECONDS)
            show(meter, done, now - meter->started);
    }
    return !interruption;
}

// Rows that go to the terminal would run into the progress line, so it is wiped before them.
static bool deliver_after_clearing(void *context, const char *bytes, size_t count) {
    Meter *meter = context;
    fputs("\033[K", stderr);
    return meter->deliver(meter->deliver_context, bytes, count);
}

Monitor meter_start(Meter *meter, Stream *rows, bool threaded, bool to_terminal, bool quiet) {
    const double now = seconds_now();
    *meter = (Meter){.rows = threaded ? NULL : rows,
                     .enabled = !quiet && isatty(STDERR_FILENO),
                     .started = now,
                     .next_time = now + REFRESH_SECONDS,
                     .deliver = rows->deliver,
                     .deliver_context = rows->context};
    if (meter->enabled && to_terminal) {
        rows->deliver = deliver_after_clearing;
        rows->context = meter;
    }
    return (Monitor){tick, meter};
}
