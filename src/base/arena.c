// For madvise.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#include "base/arena.h"

#include <setjmp.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64 };
// About a screenful; any more are dropped.
enum { MAX_WARNINGS = 20 };

// Every allocation is a block of its own on a ring, so sanitizers still see overruns.
typedef struct Block {
    alignas(max_align_t) struct Block *older;
    struct Block *newer;
    void (*cleanup)(void *);
    void *resource;
} Block;

typedef struct {
    jmp_buf jump;
    Error *error;
} Trap;

struct Arena {
    Block ring;
    Arena *root;
    Trap *trap;
    Error *warnings;
    size_t warning_count, warnings_taken;
};

static Block *block_of(void *memory) {
    return (Block *)memory - 1;
}

static void initialize(Arena *arena, Arena *root) {
    arena->ring.older = arena->ring.newer = &arena->ring;
    arena->root = root;
}

static void release_all(void *memory) {
    Arena *arena = memory;
    for (Block *block = arena->ring.older, *next; block != &arena->ring; block = next) {
        next = block->older;
        if (block->cleanup)
            block->cleanup(block->resource);
        free(block);
    }
}

Arena *arena_create(void) {
    Arena *arena = calloc(1, sizeof *arena);
    if (arena)
        initialize(arena, arena);
    return arena;
}

Arena *arena_child(Arena *parent) {
    Arena *child = NEW(parent, Arena, 1);
    initialize(child, parent->root);
    block_of(child)->cleanup = release_all;
    block_of(child)->resource = child;
    return child;
}

void arena_destroy(Arena *arena) {
    if (!arena)
        return;
    release_all(arena);
    if (arena->root == arena)
        free(arena);
    else
        arena_release(arena);
}

bool arena_try(Arena *arena, void (*work)(void *), void *argument, Error *error) {
    Trap trap;
    Trap *const outer = arena->root->trap;
    trap.error = error;
    arena->root->trap = &trap;
    if (setjmp(trap.jump)) {
        arena->root->trap = outer;
        return false;
    }
    work(argument);
    arena->root->trap = outer;
    return true;
}

noreturn void arena_raise(Arena *arena, const Error *error) {
    Trap *trap = arena->root->trap;
    if (!trap)
        abort();
    *trap->error = *error;
    longjmp(trap->jump, 1);
}

noreturn void refuse(Arena *arena, Place place, const char *format, ...) {
    Error error;
    va_list arguments;
    va_start(arguments, format);
    error_format(&error, STATUS_BAD_INPUT, place, format, arguments);
    va_end(arguments);
    arena_raise(arena, &error);
}

noreturn void fail_system(Arena *arena, const char *format, ...) {
    Error error;
    va_list arguments;
    va_start(arguments, format);
    error_format(&error, STATUS_SYSTEM, NOWHERE, format, arguments);
    va_end(arguments);
    arena_raise(arena, &error);
}

void warn(Arena *arena, Place place, const char *format, ...) {
    Arena *root = arena->root;
    if (root->warning_count == MAX_WARNINGS)
        return;
    if (!root->warnings)
        root->warnings = NEW(root, Error, MAX_WARNINGS);
    Error *warning = &root->warnings[root->warning_count];
    va_list arguments;
    va_start(arguments, format);
    error_format(warning, STATUS_OK, place, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < root->warning_count; i++)
        if (strcmp(root->warnings[i].message, warning->message) == 0)
            return;
    root->warning_count++;
}

const Error *arena_take_warning(Arena *arena) {
    Arena *root = arena->root;
    return root->warnings_taken < root->warning_count ? &root->warnings[root->warnings_taken++]
                                                      : NULL;
}

static noreturn void out_of_memory(Arena *arena, size_t count, size_t size) {
    fail_system(arena,
                "out of memory: the system refused %.3g MB more\nuse a smaller model, or raise the "
                "memory limit (ulimit -v)",
                (double)count * (double)size / 1e6);
}

static size_t block_bytes(Arena *arena, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size)
        out_of_memory(arena, count, size);
    return sizeof(Block) + count * size;
}

// Saves a large model a tenth of its time, in page faults and address translation.
static void ask_for_huge_pages(Block *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    enum { PAGE = 4096, HUGE_PAGE = 2 << 20 };
    const size_t into_page = (uintptr_t)block % PAGE;
    if (bytes >= 2 * (size_t)HUGE_PAGE)
        madvise((char *)block - into_page, bytes + into_page, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    const size_t bytes = block_bytes(arena, count, size);
    Block *block = calloc(1, bytes);
    if (!block)
        out_of_memory(arena, count, size);
    ask_for_huge_pages(block, bytes);
    block->older = arena->ring.older;
    block->newer = &arena->ring;
    block->older->newer = block->newer->older = block;
    return block + 1;
}

void *arena_allocate_aligned(Arena *arena, size_t count, size_t size) {
    char *memory = arena_allocate(arena, count + CACHE_LINE, size);
    return memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE) % CACHE_LINE;
}

void *arena_resize(Arena *arena, void *memory, size_t count, size_t size) {
    if (!memory)
        return arena_allocate(arena, count, size);
    const size_t bytes = block_bytes(arena, count, size);
    Block *block = realloc(block_of(memory), bytes);
    if (!block)
        out_of_memory(arena, count, size);
    ask_for_huge_pages(block, bytes);
    block->older->newer = block->newer->older = block;
    return block + 1;
}

void arena_release(void *memory) {
    if (!memory)
        return;
    Block *block = block_of(memory);
    block->older->newer = block->newer;
    block->newer->older = block->older;
    free(block);
}

void arena_defer(Arena *arena, void (*cleanup)(void *), void *resource) {
    Block *block = block_of(arena_allocate(arena, 0, 1));
    block->cleanup = cleanup;
    block->resource = resource;
}

void *arena_copy(Arena *arena, const void *memory, size_t count, size_t size) {
    void *copy = arena_allocate(arena, count, size);
    return count ? memcpy(copy, memory, count * size) : copy;
}

char *arena_text(Arena *arena, const char *text, size_t length) {
    char *copy = NEW(arena, char, length + 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    char first_try[128];
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(first_try, sizeof first_try, format, again);
    va_end(again);
    if (length < sizeof first_try)
        return arena_text(arena, first_try, length);
    char *text = NEW(arena, char, length + 1);
    vsnprintf(text, length + 1, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}
