// What a config file or an argument says, with the place of every part.
#ifndef CONFIG_VALUE_H
#define CONFIG_VALUE_H

#include "io/input.h"
#include "language/syntax.h"

typedef enum { VALUE_NUMBER, VALUE_TEXT, VALUE_BOOLEAN, VALUE_LIST, VALUE_GROUP } ValueKind;

typedef struct Value {
    ValueKind kind;
    bool bare;        // a list typed on the command line without brackets
    const char *name; // in its group
    Place name_place, place;
    Formula formula; // a number or a boolean; for a text, set once it has been parsed as one
    const Source *text;
    const struct Table *table; // that it gives, once that has been read
    struct Value *items;
    size_t count;
} Value;

// A list's items, or else the value itself as a list of one.
static inline size_t value_count(const Value *value) {
    return value->kind == VALUE_LIST ? value->count : 1;
}
static inline Value *value_item(const Value *value, size_t i) {
    return value->kind == VALUE_LIST ? &value->items[i] : (Value *)value;
}

// A text value for part of a source, without the white space and double quotes around it.
Value value_from_text(Arena *arena, const Source *source, size_t offset, size_t length);
// `argument` as a text whose place shows `option` before it.
Value value_from_option(Arena *arena, const char *option, const char *argument);

#endif
