// An arena owns memory and other resources, and is the way out when set-up cannot go on.
//
// Reading and compiling a model can fail at hundreds of places. Each calls `refuse`, which unwinds
// to the nearest `arena_try`; nothing leaks, because the arena holds it all. Running out of memory
// leaves the same way, so allocation never returns NULL. An arena belongs to one thread.
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/error.h"

#include <stdbool.h>
#include <stdnoreturn.h>

typedef struct Arena Arena;

// NULL if there is no memory.
Arena *arena_create(void);
// An arena that can be destroyed early, and otherwise goes with its parent.
Arena *arena_child(Arena *parent);
void arena_destroy(Arena *arena);

// Calls `work`. If it refuses or fails, returns false with the reason in `error`.
bool arena_try(Arena *arena, void (*work)(void *), void *argument, Error *error);

// The formats are those of `error_set`: a newline starts the hint.
noreturn void refuse(Arena *arena, Place place, const char *format, ...) PRINTF_LIKE(3);
noreturn void fail_system(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
noreturn void arena_raise(Arena *arena, const Error *error);

// Warnings gather in the outermost arena, each once.
void warn(Arena *arena, Place place, const char *format, ...) PRINTF_LIKE(3);
// The oldest warning not yet taken, or NULL.
const Error *arena_take_warning(Arena *arena);

// Zeroed memory.
void *arena_allocate(Arena *arena, size_t count, size_t size);
// The same on a cache line's boundary; it cannot be resized or released early.
void *arena_allocate_aligned(Arena *arena, size_t count, size_t size);
// The added part is not zeroed.
void *arena_resize(Arena *arena, void *memory, size_t count, size_t size);
void arena_release(void *memory);
// Calls `cleanup(resource)` when the arena is destroyed, latest first.
void arena_defer(Arena *arena, void (*cleanup)(void *), void *resource);

void *arena_copy(Arena *arena, const void *memory, size_t count, size_t size);
char *arena_text(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *arena_vformat(Arena *arena, const char *format, va_list arguments);

#define NEW(arena, Type, count) ((Type *)arena_allocate(arena, count, sizeof(Type)))

#endif
