#include "support/support.h"

SUITE(arena);

static void count(void *counter) {
    ++*(int *)counter;
}

static void ask_too_much(void *child) {
    arena_allocate(child, SIZE_MAX / 4, 8);
}

Test(arena, a_refused_allocation_unwinds_and_cleanups_run_once) {
    int cleanups = 0;
    Arena *parent = arena_child(arena), *child = arena_child(parent);
    arena_defer(child, count, &cleanups);
    Error error;
    cr_expect(!arena_try(arena, ask_too_much, child, &error));
    cr_expect_eq(error.status, STATUS_SYSTEM);
    arena_destroy(parent);
    cr_expect_eq(cleanups, 1);
}

Test(arena, only_the_formats_own_newline_starts_the_hint) {
    Error error;
    error_set(&error, STATUS_BAD_INPUT, NOWHERE, "bad %s\ntry %d", "a\nb", 7);
    cr_expect_str_eq(error.message, "bad a\nb");
    cr_expect_str_eq(error.hint, "try 7");
}
