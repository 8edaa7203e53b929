#include "config/scanner.h"

#include <ctype.h>

void scanner_skip(Scanner *s) {
    for (;;) {
        const char *text = scanner_rest(s);
        if (isspace((unsigned char)scanner_peek(s).plain)) {
            scanner_take(s);
        } else if (text[0] == '#' || strncmp(text, "//", 2) == 0) {
            s->offset += strcspn(text, "\n");
        } else if (strncmp(text, "/*", 2) == 0) {
            const char *close = strstr(text + 2, "*/");
            if (!close)
                refuse(s->arena, scanner_place(s),
                       "the comment that starts here is never closed\nend it with */");
            s->offset += (size_t)(close + 2 - text);
        } else {
            return;
        }
    }
}
