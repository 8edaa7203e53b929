#include "base/spelling.h"

#include "base/list.h"
#include "base/numeric.h"
#include "base/unicode.h"

#include <ctype.h>

enum { LONGEST_COMPARED = 48 };

static int next_letter(const char **text) {
    for (;;) {
        Character c = character_read(*text);
        if (!c.code)
            return 0;
        *text += c.length;
        if (!c.plain || !strchr("-_+ ", c.plain))
            return c.code < 128 ? tolower((int)c.code) : (int)c.code;
    }
}

bool same_choice(const char *a, const char *b) {
    for (;;) {
        int letter = next_letter(&a);
        if (letter != next_letter(&b))
            return false;
        if (!letter)
            return true;
    }
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

// Insertions, deletions, substitutions and swaps of neighbours; letter case is free.
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t d[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = size_min(size_min(d[i - 1][j], d[i][j - 1]) + 1,
                               d[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                d[i][j] = size_min(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[m][n];
}

// Any two names of a letter or two are near each other, so these need more in common: a single
// letter may differ only in its case, and otherwise they must start alike.
static bool is_far_fetched(const char *typed, size_t m, const char *candidate, size_t n) {
    return size_min(m, n) <= 2 && (!same_letter(typed[0], candidate[0]) || (m == 1 && n > 1));
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t m = strlen(suggestion->typed), n = strlen(candidate), longer = size_max(m, n);
    if (longer > LONGEST_COMPARED || is_far_fetched(suggestion->typed, m, candidate, n))
        return;
    size_t distance = edit_distance(suggestion->typed, m, candidate, n);
    // About one slip in three letters.
    bool close = distance <= (longer + 1) / 3;
    if (close && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *suggestion_hint(Arena *arena, const Suggestion *suggestion, const char *otherwise) {
    return suggestion->best ? arena_format(arena, "did you mean '%s'?", suggestion->best)
                            : otherwise;
}

int choice_find(const char *const *choices, const char *typed) {
    for (int i = 0; choices[i]; i++)
        if (same_choice(choices[i], typed))
            return i;
    return -1;
}

const char *choice_list(Arena *arena, const char *const *choices) {
    Text list = {0};
    for (size_t i = 0; choices[i]; i++) {
        text_add(arena, &list, i == 0 ? "" : choices[i + 1] ? ", " : " or ");
        text_add(arena, &list, choices[i]);
    }
    return list.items;
}

noreturn void choice_refuse(Arena *arena, Place place, const char *what, const char *const *choices,
                            const char *typed, const char *otherwise) {
    Suggestion suggestion = {.typed = typed};
    for (size_t i = 0; choices[i]; i++)
        suggestion_offer(&suggestion, choices[i]);
    refuse(arena, place, "unknown %s '%.60s': it can be %s\n%s", what, typed,
           choice_list(arena, choices), suggestion_hint(arena, &suggestion, otherwise));
}

int choice_require(Arena *arena, Place place, const char *what, const char *const *choices,
                   const char *typed) {
    const int found = choice_find(choices, typed);
    if (found < 0)
        choice_refuse(arena, place, what, choices, typed, "");
    return found;
}
