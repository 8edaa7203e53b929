#include "config/builtin.h"

#include "io/encoding.h"
#include "io/input.h"

const Builtin *builtin_find(const char *name) {
    const Builtin *builtin = builtins;
    while (builtin->name && !same_choice(builtin->name, name))
        builtin++;
    return builtin->name ? builtin : NULL;
}

const Source *builtin_source(Arena *arena, const Builtin *builtin) {
    return decode_text(arena, builtin->name, builtin->text, strlen(builtin->text));
}

const char *builtin_suggest(Arena *arena, const char *name) {
    const char *extension = strrchr(name, '.');
    Suggestion suggestion = {
        .typed = extension ? arena_text(arena, name, (size_t)(extension - name)) : name};
    for (const Builtin *builtin = builtins; builtin->name; builtin++)
        suggestion_offer(&suggestion, builtin->name);
    return suggestion_hint(arena, &suggestion, "'befint list' names the built-in problems");
}
