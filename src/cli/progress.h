// Attends to long work: progress on a terminal, rows that do not linger, and interrupts.
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "io/stream.h"
#include "study/run/monitor.h"

typedef struct {
    Stream *rows; // flushed now and then, so that a slow run streams; NULL if threads write it
    bool enabled, shown;
    bool (*deliver)(void *context, const char *bytes, size_t count); // the stream's own
    void *deliver_context;
    double started, next_time;
} Meter;

// The meter must outlive the stream. Call it before any row is written.
Monitor meter_start(Meter *meter, Stream *rows, bool threaded, bool to_terminal, bool quiet);
void meter_clear(Meter *meter);

// Makes SIGINT, SIGTERM and SIGHUP stop the work at a row's end, if the output is a file. A second
// signal, or one while writing to a pipe, ends the process at once.
void catch_interrupts(int descriptor);
// The same whatever the output is, for work that writes only at its end.
void catch_interrupts_always(void);
bool was_interrupted(void);
// Ends the process by the signal that interrupted it, if one did, so that a shell's loop ends too.
void pass_on_interrupt(void);

#endif
