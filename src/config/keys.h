// The one table of settings. Parsing, overrides, validation, --help and suggestions all read it.
#ifndef CONFIG_KEYS_H
#define CONFIG_KEYS_H

#include "base/arena.h"

typedef enum {
    // The five with members come first.
    KEY_PARAMETERS,
    KEY_TABLES,
    KEY_INITIAL,
    KEY_EXACT,
    KEY_ATOL,
    KEY_PROBLEM,
    KEY_EQUATIONS,
    KEY_DESCRIPTION,
    KEY_T_START,
    KEY_T_END,
    KEY_EVENTS,
    KEY_NONNEGATIVE,
    KEY_METHOD,
    KEY_CONTROL,
    KEY_STEP,
    KEY_TOL,
    KEY_RTOL,
    KEY_ACCURACY,
    KEY_VERIFY,
    KEY_MIN_STEP,
    KEY_MAX_STEP,
    KEY_MAX_STEPS,
    KEY_NU,
    KEY_FILTER_PASSES,
    KEY_NEWTON,
    KEY_LINEAR_SOLVER,
    KEY_CODE,
    KEY_ROWS,
    KEY_EVERY,
    KEY_TIMES,
    KEY_FROM,
    KEY_COLUMNS,
    KEY_DIGITS,
    KEY_FILE,
    KEY_SWEEP,
    KEY_COUNT,
    KEYS_WITH_MEMBERS = KEY_ATOL + 1,
} KeyId;

typedef enum { SCOPE_MODEL, SCOPE_SOLVER, SCOPE_OUTPUT, SCOPE_SWEEP } Scope;

typedef enum {
    TYPE_NUMBER, // or one of the key's choices, if it has any
    TYPE_CHOICE,
    TYPE_TEXT,
    TYPE_LINES,   // a string, or a list of them
    TYPE_NAMES,   // the same, where a comma also splits a string
    TYPE_MEMBERS, // a group whose members layers override one by one
    TYPE_TIMES,
    TYPE_EVENTS,
    TYPE_AXES,
} KeyType;

typedef enum { ANY_FINITE, POSITIVE, NOT_NEGATIVE, WHOLE, HALF_OPEN } Domain;

typedef struct {
    const char *name; // as -s has it: "output.rows"
    Scope scope;
    KeyType type;
    const char *help;
    const char *const *choices; // the first is the default, unless the key has a rule of its own
    double fallback;
    Domain domain;
    double low, high; // for WHOLE, inclusive; for HALF_OPEN, without `high`
} Key;

extern const Key keys[KEY_COUNT];

typedef enum { ROWS_STEPS, ROWS_EVENTS, ROWS_LAST, ROWS_CURVE, ROWS_EVERY, ROWS_TIMES } RowChoice;
typedef enum { VERIFY_AUTO, VERIFY_ALWAYS, VERIFY_NEVER } Verify;
enum { CODE_AUTO, CODE_INTERPRETED };
enum { NEWTON_FULL, NEWTON_LINEAR };

// Of the keys with members, only atol may also be one number.
static inline bool key_needs_member(KeyId key) {
    return key < KEYS_WITH_MEMBERS && key != KEY_ATOL;
}

// KEY_COUNT if there is no such key.
KeyId key_find(const char *name, size_t length);
noreturn void key_refuse_unknown(Arena *arena, Place place, const char *name,
                                 const char *otherwise);
// Refuses a number outside the key's domain. `member` may be NULL.
void key_check_number(Arena *arena, Place place, KeyId key, const char *member, double number);
// Whether it can be an axis of a sweep.
bool key_can_vary(KeyId key);
// "step", or "parameters.r"
const char *key_label(Arena *arena, KeyId key, const char *member);

#endif
