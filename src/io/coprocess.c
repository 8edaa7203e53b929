#include "io/coprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static bool open_pipe(int ends[2]) {
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

static void close_end(int *descriptor) {
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static int spawn(pid_t *process, char *const *words, int input, int output) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!error)
        error = posix_spawnp(process, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

int coprocess_start(Coprocess *coprocess, char *const *words, Stream *sink) {
    // Left ignored by our own caller, this would cost us the exit status.
    signal(SIGCHLD, SIG_DFL);
    int to[2] = {-1, -1}, from[2] = {-1, -1};
    pid_t process = 0;
    const int error = open_pipe(to) && open_pipe(from) && fcntl(to[1], F_SETFL, O_NONBLOCK) == 0
                          ? spawn(&process, words, to[0], from[1])
                          : errno;
    close_end(&to[0]);
    close_end(&from[1]);
    if (error) {
        close_end(&to[1]);
        close_end(&from[0]);
    }
    *coprocess = (Coprocess){process, to[1], from[0], sink, 0, false};
    return error;
}

static void receive(Coprocess *coprocess) {
    char block[1 << 14];
    const ssize_t count = read(coprocess->output, block, sizeof block);
    if (count > 0) {
        stream_write(coprocess->sink, block, (size_t)count);
        coprocess->received += (size_t)count;
    } else if (count == 0 || errno != EINTR) {
        coprocess->lost_output = count < 0;
        close_end(&coprocess->output);
    }
}

bool deliver_to_coprocess(void *context, const char *bytes, size_t count) {
    Coprocess *coprocess = context;
    while (count > 0) {
        struct pollfd ends[] = {{coprocess->input, POLLOUT, 0}, {coprocess->output, POLLIN, 0}};
        if (poll(ends, COUNT_OF(ends), -1) < 0 && errno != EINTR)
            return false;
        if (ends[1].revents)
            receive(coprocess);
        const ssize_t written = write(coprocess->input, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno != EAGAIN) {
            return false;
        }
    }
    return true;
}

bool coprocess_finish(Coprocess *coprocess) {
    close_end(&coprocess->input);
    while (coprocess->output >= 0)
        receive(coprocess);
    int status = 0;
    return waitpid(coprocess->process, &status, 0) >= 0 && status == 0 && !coprocess->lost_output;
}
