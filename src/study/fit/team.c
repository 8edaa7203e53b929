#include "study/fit/team.h"

#include "base/thread_pool.h"

typedef struct {
    void (*job)(void *context, size_t member);
    void *context;
    size_t index;
    Arena *arena;
    Watch *watch;
    Error error;
} TeamMember;

bool watch_goes_on(Watch *watch, bool is_caller) {
    if (is_caller &&
        !watch->monitor.tick(watch->monitor.context, (double)watch->done / (double)watch->total))
        watch->stopped = true;
    return !watch->stopped;
}

static void keep_watch(void *watch) {
    watch_goes_on(watch, true);
}

static void do_job(void *context) {
    const TeamMember *member = context;
    member->job(member->context, member->index);
}

static void take_part(void *context) {
    TeamMember *member = context;
    if (!arena_try(member->arena, do_job, member, &member->error))
        member->watch->stopped = true;
}

void team_run(Arena *const *arenas, size_t size, void (*job)(void *context, size_t member),
              void *context, Watch *watch) {
    if (size <= 1) {
        job(context, 0);
        return;
    }
    TeamMember *members = NEW(arenas[0], TeamMember, size);
    for (size_t i = 0; i < size; i++)
        members[i] = (TeamMember){job, context, i, arenas[i], .watch = watch};
    ThreadPool *pool = thread_pool_create(arenas[0], size - 1);
    size_t started = 1;
    while (started < size && thread_pool_start(pool, take_part, &members[started]) == 0)
        started++;
    take_part(&members[0]);
    thread_pool_finish(pool, keep_watch, watch);
    for (size_t i = 0; i < started; i++)
        if (members[i].error.status)
            arena_raise(arenas[0], &members[i].error);
    arena_release(members);
}
