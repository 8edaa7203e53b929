#include "study/fit/team.h"

#include <pthread.h>
#include <time.h>

enum { STACK_BYTES = 8 << 20, TICK_NANOSECONDS = 50000000 };

typedef struct {
    void (*job)(void *context, size_t member);
    void *context;
    Watch *watch;
    pthread_mutex_t lock;
    pthread_cond_t ended;
    size_t finished;
} Team;

typedef struct {
    Team *team;
    Arena *arena;
    size_t index;
    pthread_t id;
    Error error;
} TeamMember;

bool watch_goes_on(Watch *watch, bool is_caller) {
    if (is_caller &&
        !watch->monitor.tick(watch->monitor.context, (double)watch->done / (double)watch->total))
        watch->stopped = true;
    return !watch->stopped;
}

static void do_job(void *context) {
    const TeamMember *member = context;
    member->team->job(member->team->context, member->index);
}

static void *take_part(void *context) {
    TeamMember *member = context;
    Team *team = member->team;
    if (!arena_try(member->arena, do_job, member, &member->error))
        team->watch->stopped = true;
    pthread_mutex_lock(&team->lock);
    team->finished++;
    pthread_cond_signal(&team->ended);
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

static bool start_thread(TeamMember *member) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const int error = pthread_create(&member->id, &attributes, take_part, member);
    pthread_attr_destroy(&attributes);
    return !error;
}

static void await_all(Team *team, size_t count) {
    pthread_mutex_lock(&team->lock);
    while (team->finished < count) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_nsec += TICK_NANOSECONDS;
        deadline.tv_sec += deadline.tv_nsec / 1000000000;
        deadline.tv_nsec %= 1000000000;
        pthread_cond_timedwait(&team->ended, &team->lock, &deadline);
        watch_goes_on(team->watch, true);
    }
    pthread_mutex_unlock(&team->lock);
}

void team_run(Arena *const *arenas, size_t size, void (*job)(void *context, size_t member),
              void *context, Watch *watch) {
    if (size <= 1) {
        job(context, 0);
        return;
    }
    Team team = {job, context, watch, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0};
    TeamMember *members = NEW(arenas[0], TeamMember, size);
    for (size_t i = 0; i < size; i++)
        members[i] = (TeamMember){.team = &team, .arena = arenas[i], .index = i};
    size_t started = 1;
    while (started < size && start_thread(&members[started]))
        started++;
    take_part(&members[0]);
    await_all(&team, started);
    for (size_t i = 1; i < started; i++)
        pthread_join(members[i].id, NULL);
    for (size_t i = 0; i < started; i++)
        if (members[i].error.status)
            arena_raise(arenas[0], &members[i].error);
    arena_release(members);
}
