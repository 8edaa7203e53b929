#include "pairs/template.h"

#include <stdlib.h>

const char *replaced(const char *text, char mark, const char *by) {
    Text result = {0};
    for (const char *c = text; *c; c++)
        text_add_bytes(arena, &result, *c == mark ? by : c, *c == mark ? strlen(by) : 1);
    return text_of(result);
}

const char *draw_numbers(const char *text) {
    Text drawn = {0};
    for (const char *c = text; *c; c++) {
        char *end = NULL;
        const double low = *c == '{' ? strtod(c + 1, &end) : 0;
        if (end && *end == ':') {
            ADD(drawn, "%.4f", random_between(low, strtod(end + 1, &end)));
            c = end;
        } else {
            text_add_bytes(arena, &drawn, c, 1);
        }
    }
    return text_of(drawn);
}

const char *one_version(const char *text, bool plain) {
    Text result = {0};
    int part = 0;
    for (const char *c = text; *c; c++) {
        if (*c == '$')
            part = (part + 1) % 3;
        else if (part == 0 || part == (plain ? 2 : 1))
            text_add_bytes(arena, &result, c, 1);
    }
    return text_of(result);
}
