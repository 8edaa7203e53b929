#include "cli/message.h"

#include "base/numeric.h"
#include "base/unicode.h"
#include "io/stream.h"
#include "solver/methods.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// Of a long line, this many bytes are shown on each side of the caret.
enum { CONTEXT_BYTES = 100 };

typedef struct {
    Stream stream;
    int descriptor;
    char buffer[4096];
} Console;

static Stream *open_console(Console *console) {
    console->descriptor = STDERR_FILENO;
    console->stream = (Stream){
        console->buffer,       console->buffer,      console->buffer + sizeof console->buffer,
        deliver_to_descriptor, &console->descriptor, false};
    return &console->stream;
}

static void print_line(Stream *out, const char *lead, const char *text) {
    stream_text(out, lead);
    stream_printable(out, text, strlen(text));
    stream_text(out, "\n");
}

static void print_excerpt(Stream *out, Location at) {
    size_t start = 0,
           end = at.length > at.column + CONTEXT_BYTES ? at.column + CONTEXT_BYTES : at.length;
    while (start + CONTEXT_BYTES < at.column)
        start += character_read(at.text + start).length;
    stream_text(out, start > 0 ? "    ..." : "    ");
    stream_printable(out, at.text + start, end - start);
    stream_text(out, end < at.length ? "...\n    " : "\n    ");
    stream_text(out, start > 0 ? "   " : "");
    for (size_t i = start; i < at.column; i += character_read(at.text + i).length)
        stream_text(out, " ");
    stream_text(out, "^\n");
}

void print_error(const Error *error) {
    Console console;
    Stream *out = open_console(&console);
    const Location at = error->place.source ? place_locate(error->place) : (Location){0};
    if (at.name) {
        stream_printable(out, at.name, strlen(at.name));
        stream_format(out, ":%zu", at.line);
    } else {
        stream_text(out, "befint");
    }
    print_line(out, error->status ? ": " : ": warning: ", error->message);
    if (at.text)
        print_excerpt(out, at);
    if (error->hint[0])
        print_line(out, "  ", error->hint);
    stream_flush(out);
}

void print_note(const char *format, ...) {
    Error note;
    va_list arguments;
    va_start(arguments, format);
    error_format(&note, STATUS_FAILED, NOWHERE, format, arguments);
    va_end(arguments);
    print_error(&note);
}

static const char *busiest_method(const Work *work) {
    size_t busiest = 0;
    for (size_t i = 1; i < METHOD_COUNT; i++)
        if (work->steps_by[i] > work->steps_by[busiest])
            busiest = i;
    return work->steps > 0 ? method_names[busiest] : "none";
}

void print_stats(const Result *result, double seconds, uint64_t checksum) {
    Console console;
    const Work *work = &result->work;
    char error[32] = "null", lanes[48] = "", extra[96] = "";
    if (result->is_fit)
        snprintf(extra, sizeof extra, "\"sum_of_squares\": %.12g, \"iterations\": %zu, ",
                 smaller(result->sum_of_squares, 1e300), result->iterations);
    else if (result->is_sweep)
        snprintf(extra, sizeof extra, "\"input_checksum\": \"%016" PRIx64 "\", ", checksum);
    if (result->is_sweep || result->is_fit)
        snprintf(lanes, sizeof lanes, "\"lane_runs\": %" PRIu64 ", ", result->lane_runs);
    if (result->is_checked)
        snprintf(error, sizeof error, "%.3g", smaller(result->run_error, 1e300));
    stream_format(open_console(&console),
                  "{\"steps\": %" PRIu64 ", \"rejected\": %" PRIu64 ", \"rhs_evals\": %" PRIu64
                  ", \"jacobians\": %" PRIu64 ", \"factorizations\": %" PRIu64
                  ", \"linear_solver\": \"%s\", \"method\": \"%s\", \"code\": \"%s\", \"error\": "
                  "%s, %s%s\"seconds\": %.7f}\n",
                  work->steps, work->rejected, work->rhs_evals, work->jacobians,
                  work->factorizations, work->linear_solver ? work->linear_solver : "none",
                  busiest_method(work), result->machine_code ? "machine" : "interpreted", error,
                  lanes, extra, seconds);
    stream_flush(&console.stream);
}
