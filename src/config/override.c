#include "config/override.h"

#include "base/unicode.h"
#include "config/document.h"

enum { MAX_LIST_NESTING = 8 };

bool override_find_key(const char *name, KeyId *key, const char **member) {
    const char *dot = strchr(name, '.');
    *member = NULL;
    *key = key_find(name, strlen(name));
    if (*key == KEY_COUNT && dot && key_find(name, (size_t)(dot - name)) < KEYS_WITH_MEMBERS) {
        *key = key_find(name, (size_t)(dot - name));
        *member = dot + 1;
    }
    return *key != KEY_COUNT;
}

// The offset of the first `mark` outside brackets, or of the end.
static size_t find_outside_brackets(const char *text, size_t offset, char mark) {
    for (int open = 0; text[offset] && (open > 0 || text[offset] != mark); offset++)
        open += (text[offset] == '(' || text[offset] == '[') -
                (text[offset] == ')' || text[offset] == ']');
    return offset;
}

Value value_split(Arena *arena, const Value *text) {
    const Source *source = text->text;
    if (!source->text[find_outside_brackets(source->text, 0, ',')])
        return *text;
    LIST(Value) items = {0};
    for (size_t start = 0, end; start < source->length; start = end + 1) {
        end = find_outside_brackets(source->text, start, ',');
        Value item = value_from_text(arena, source, start, end - start);
        PUSH(arena, items, item);
    }
    return (Value){VALUE_LIST,           .bare = true,
                   .place = text->place, .name_place = text->place,
                   .items = items.items, .count = items.count};
}

// list = item {"," item};  item = "[" list "]" | text
static Value parse_list(Arena *arena, const Value *text, int nesting) {
    if (nesting > MAX_LIST_NESTING)
        refuse(arena, text->place, "lists are nested past the limit of %d levels",
               MAX_LIST_NESTING);
    const Source *source = text->text;
    Value value = value_split(arena, text);
    if (value.kind == VALUE_TEXT && source->text[0] == '[' &&
        find_outside_brackets(source->text, 1, ']') == source->length - 1) {
        Value inside = value_from_text(arena, source, 1, source->length - 2);
        value = value_split(arena, &inside);
        if (value.kind == VALUE_TEXT)
            value = (Value){VALUE_LIST, .items = arena_copy(arena, &inside, 1, sizeof inside),
                            .count = inside.text->length > 0};
        value.bare = false;
        value.place = value.name_place = text->place;
    }
    for (size_t i = 0; i < value.count; i++)
        value.items[i] = parse_list(arena, &value.items[i], nesting + 1);
    return value;
}

static Value *parse_value(Inputs *inputs, KeyId key, Value text) {
    const KeyType type = keys[key].type;
    const char first = text.text->text[0];
    if (type != TYPE_TEXT &&
        (first == '{' || type == TYPE_EVENTS || (type == TYPE_LINES && first == '[')))
        return document_parse(inputs, text.text, true);
    if (type != TYPE_TEXT && type != TYPE_LINES)
        text = parse_list(inputs->arena, &text, 0);
    return arena_copy(inputs->arena, &text, 1, sizeof text);
}

// r=1,b=2 would pass for a list of values. A table's values are paths, which may hold anything.
static void check_single_setting(Arena *arena, const char *option, const Override *override) {
    const Value *list = override->value;
    for (size_t i = 1; list->bare && override->key != KEY_TABLES && i < list->count; i++) {
        const char *text = list->items[i].kind == VALUE_TEXT ? list->items[i].text->text : "";
        const char *after_name = text + name_length(text);
        if (after_name > text && after_name[0] == '=' && after_name[1] != '=')
            refuse(arena, list->items[i].place,
                   "%s gives one setting, and this is a second\nrepeat the option: %s %.60s",
                   option, option, text);
    }
}

static const char *with_plain_primes(Arena *arena, const char *name) {
    Text plain = {0};
    text_add(arena, &plain, "");
    for (Character c; (c = character_read(name)).code; name += c.length)
        text_add_bytes(arena, &plain, c.plain == '\'' ? "'" : name, c.plain == '\'' ? 1 : c.length);
    return plain.items;
}

Override override_parse(Inputs *inputs, const char *option, KeyId group, const char *argument) {
    Arena *arena = inputs->arena;
    const Source *source = value_from_option(arena, option, argument).place.source;
    const size_t start = strlen(option) + 1, equals = start + strcspn(argument, "=");
    Override override = {group, .place = {source, start}};
    if (equals == source->length || equals == start)
        refuse(arena, override.place,
               "expected %s=VALUE after %s\nwrite it as one word, such as %s",
               group == KEY_COUNT ? "KEY" : "NAME", option,
               group == KEY_COUNT     ? "step=0.01"
               : group == KEY_INITIAL ? "x=1"
                                      : "r=28");

    const char *name =
        with_plain_primes(arena, value_from_text(arena, source, start, equals - start).text->text);
    if (group != KEY_COUNT)
        override.member = name;
    else if (!override_find_key(name, &override.key, &override.member))
        key_refuse_unknown(arena, override.place, name,
                           "a parameter is set with -p and an initial value with -i; 'befint run "
                           "--help' lists the keys");
    const Value text = value_from_text(arena, source, equals + 1, source->length - equals - 1);
    if (text.text->length > 0) {
        override.value = parse_value(inputs, override.key, text);
        check_single_setting(arena, option, &override);
    }
    return override;
}

Value *value_of_choice(Arena *arena, KeyId key, int choice) {
    Source *text = NEW(arena, Source, 1);
    *text =
        (Source){.text = keys[key].choices[choice], .length = strlen(keys[key].choices[choice])};
    Value *value = NEW(arena, Value, 1);
    *value = (Value){VALUE_TEXT, .place = {text, 0}, .formula.number = choice, .text = text};
    return value;
}
