#include "base/error.h"

#include <stdio.h>
#include <string.h>

void error_format(Error *error, Status status, Place place, const char *format, va_list arguments) {
    // Formatting the part before the newline alone tells where the hint starts in the whole.
    char head[512], whole[8192];
    snprintf(head, sizeof head, "%.*s", (int)strcspn(format, "\n"), format);
    va_list again;
    va_copy(again, arguments);
    size_t split = (size_t)vsnprintf(error->message, sizeof error->message, head, again);
    va_end(again);
    vsnprintf(whole, sizeof whole, format, arguments);
    snprintf(error->hint, sizeof error->hint, "%.*s", (int)sizeof error->hint - 1,
             split < strlen(whole) ? whole + split + 1 : "");
    error->status = status;
    error->place = place;
}

void error_set(Error *error, Status status, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_format(error, status, place, format, arguments);
    va_end(arguments);
}
