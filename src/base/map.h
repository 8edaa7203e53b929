// A hash table from names to indices. A zeroed map is empty.
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/arena.h"

#include <string.h>

#define NOT_FOUND SIZE_MAX

typedef struct {
    struct MapSlot *slots;
    size_t count, capacity;
} Map;

// Continues an FNV-1a hash.
uint64_t hash_more(uint64_t hash, const char *bytes, size_t count);

size_t map_find(const Map *map, const char *name, size_t length);
// `name` must be new to the map, and outlive it.
void map_add(Arena *arena, Map *map, const char *name, size_t index);

// For a map that serves as a set of names.
static inline bool map_has(const Map *map, const char *name, size_t length) {
    return map_find(map, name, length) != NOT_FOUND;
}
static inline void map_include(Arena *arena, Map *map, const char *name) {
    if (!map_has(map, name, strlen(name)))
        map_add(arena, map, name, 0);
}

#endif
