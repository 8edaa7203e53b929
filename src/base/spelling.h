// Matching names as people type them.
#ifndef BASE_SPELLING_H
#define BASE_SPELLING_H

#include "base/arena.h"

// Whether two choices are the same but for letter case and what stands between the words.
bool same_choice(const char *a, const char *b);

// Finds the likeliest intended name: set `typed`, then offer each candidate.
typedef struct {
    const char *typed;
    const char *best;
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
// "did you mean 'best'?", or `otherwise` if nothing came close.
const char *suggestion_hint(Arena *arena, const Suggestion *suggestion, const char *otherwise);

// The index of `typed` among `choices`, which end in NULL; or -1.
int choice_find(const char *const *choices, const char *typed);
// "a, b or c"
const char *choice_list(Arena *arena, const char *const *choices);
// Refuses `typed` as a choice for `what`. `otherwise` is the hint if no choice comes close.
noreturn void choice_refuse(Arena *arena, Place place, const char *what, const char *const *choices,
                            const char *typed, const char *otherwise);
// Like choice_find, but refuses an unknown choice.
int choice_require(Arena *arena, Place place, const char *what, const char *const *choices,
                   const char *typed);

#endif
