#include "base/map.h"

#include <string.h>

struct MapSlot {
    const char *name;
    size_t length, index;
};

uint64_t hash_more(uint64_t hash, const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3U;
    return hash;
}

// With linear probing.
static struct MapSlot *probe(const Map *map, const char *name, size_t length) {
    uint64_t hash = hash_more(0xcbf29ce484222325U, name, length);
    for (hash ^= hash >> 32;; hash++) {
        struct MapSlot *slot = &map->slots[hash & (map->capacity - 1)];
        if (!slot->name || (slot->length == length && memcmp(slot->name, name, length) == 0))
            return slot;
    }
}

size_t map_find(const Map *map, const char *name, size_t length) {
    const struct MapSlot *slot = map->count ? probe(map, name, length) : NULL;
    return slot && slot->name ? slot->index : NOT_FOUND;
}

void map_add(Arena *arena, Map *map, const char *name, size_t index) {
    if (2 * map->count >= map->capacity) {
        Map grown = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 16};
        grown.slots = NEW(arena, struct MapSlot, grown.capacity);
        for (size_t i = 0; i < map->capacity; i++)
            if (map->slots[i].name)
                *probe(&grown, map->slots[i].name, map->slots[i].length) = map->slots[i];
        arena_release(map->slots);
        *map = grown;
    }
    size_t length = strlen(name);
    *probe(map, name, length) = (struct MapSlot){name, length, index};
    map->count++;
}
