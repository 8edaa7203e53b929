// A hash table from names to indices. A zeroed map is empty.
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/arena.h"

#define NOT_FOUND SIZE_MAX

typedef struct {
    struct MapSlot *slots;
    size_t count, capacity;
} Map;

size_t map_find(const Map *map, const char *name, size_t length);
// `name` must be new to the map, and outlive it.
void map_add(Arena *arena, Map *map, const char *name, size_t index);

#endif
