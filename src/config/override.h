// One KEY=VALUE from the command line.
#ifndef CONFIG_OVERRIDE_H
#define CONFIG_OVERRIDE_H

#include "config/keys.h"
#include "config/value.h"

typedef struct {
    KeyId key;
    const char *member; // for a key with members, or NULL for all of it
    Place place;
    Value *value; // NULL unsets
} Override;

// `option` is what was typed before `argument`: -s, or -p or -i, which imply `group`. Otherwise
// `group` is KEY_COUNT.
Override override_parse(Inputs *inputs, const char *option, KeyId group, const char *argument);

// Reads "step" or "parameters.r". False if it is neither.
bool override_find_key(const char *name, KeyId *key, const char **member);

// A key's choice of this index, as a value that has been prepared.
Value *value_of_choice(Arena *arena, KeyId key, int choice);

// Splits a text at the commas outside brackets. Without any, the value is returned as it is.
Value value_split(Arena *arena, const Value *text);

#endif
