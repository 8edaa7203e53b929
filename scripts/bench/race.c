// Times whole commands in turn, so that all meet the same noise.
// Usage: race ROUNDS COMMAND... [:: COMMAND...]...
// Prints a line for each: its least processor time in seconds, its peak memory in MB, and its least
// elapsed time.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for
                        // wait4

#include "base/numeric.h"
#include "base/stopwatch.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

extern char **environ;

enum { MAX_COMMANDS = 8 };

typedef struct {
    char **words;
    double seconds, megabytes, elapsed;
} Entrant;

static double seconds_in(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static bool run(Entrant *entrant) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, "/dev/null", O_WRONLY, 0);
    pid_t process;
    int status = 1;
    struct rusage usage = {0};
    const double start = seconds_now();
    if (posix_spawnp(&process, entrant->words[0], &actions, NULL, entrant->words, environ) == 0)
        wait4(process, &status, 0, &usage);
    entrant->elapsed = smaller(entrant->elapsed, seconds_now() - start);
    entrant->seconds =
        smaller(entrant->seconds, seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime));
    entrant->megabytes = larger(entrant->megabytes, (double)usage.ru_maxrss / 1024);
    posix_spawn_file_actions_destroy(&actions);
    if (status != 0)
        fprintf(stderr, "race: %s failed\n", entrant->words[0]);
    return status == 0;
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    Entrant entrants[MAX_COMMANDS] = {{argv + 2, INFINITY, 0, INFINITY}};
    size_t count = 1;
    for (int i = 3; i + 1 < argc && count < MAX_COMMANDS; i++) {
        if (strcmp(argv[i], "::") == 0) {
            argv[i] = NULL;
            entrants[count++] = (Entrant){argv + i + 1, INFINITY, 0, INFINITY};
        }
    }
    for (long round = strtol(argv[1], NULL, 10); round > 0; round--)
        for (size_t i = 0; i < count; i++)
            if (!run(&entrants[i]))
                return 1;
    for (size_t i = 0; i < count; i++)
        printf("%.6f %.1f %.6f\n", entrants[i].seconds, entrants[i].megabytes, entrants[i].elapsed);
    return 0;
}
