// Another program, with a pipe to its standard input and one from its standard output. What it
// writes is taken while it is being fed, so neither side can be left waiting for the other.
#ifndef IO_COPROCESS_H
#define IO_COPROCESS_H

#include "io/stream.h"

#include <sys/types.h>

typedef struct {
    pid_t process;
    int input, output; // our ends of its pipes; -1 once closed
    Stream *sink;      // for its output
    size_t received;   // bytes
    bool lost_output;
} Coprocess;

// Looks for `words[0]` on the PATH. Returns 0 or an errno.
int coprocess_start(Coprocess *coprocess, char *const *words, Stream *sink);
// A delivery to the Coprocess that `context` points at. SIGPIPE must be ignored.
bool deliver_to_coprocess(void *context, const char *bytes, size_t count);
// Ends its input, and takes the rest of its output. True if it then exits with 0.
bool coprocess_finish(Coprocess *coprocess);

#endif
