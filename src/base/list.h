// Growable arrays in an arena. A zeroed list is empty.
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include "base/arena.h"

#include <string.h>

#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

static inline void *list_reserve(Arena *arena, void *items, size_t *capacity, size_t wanted,
                                 size_t size) {
    if (wanted <= *capacity)
        return items;
    size_t grown = wanted < 2 * *capacity ? 2 * *capacity : wanted + 1;
    items = arena_resize(arena, items, grown, size);
    *capacity = grown;
    return items;
}

// Growing moves the items, so the value given to PUSH must not itself grow the list.
#define RESERVE(arena, list, wanted)                                                               \
    ((list).items =                                                                                \
         list_reserve(arena, (list).items, &(list).capacity, wanted, sizeof *(list).items))
#define PUSH(arena, list, ...)                                                                     \
    (RESERVE(arena, list, (list).count + 1), (list).items[(list).count] = (__VA_ARGS__),           \
     (void)(list).count++)

typedef LIST(double) Numbers;

// Text under construction; `items` ends in NUL once anything has been added.
typedef LIST(char) Text;

static inline void text_add_bytes(Arena *arena, Text *text, const char *bytes, size_t length) {
    RESERVE(arena, *text, text->count + length + 1);
    memcpy(text->items + text->count, bytes, length);
    text->count += length;
    text->items[text->count] = '\0';
}

static inline void text_add(Arena *arena, Text *text, const char *string) {
    text_add_bytes(arena, text, string, strlen(string));
}

#endif
