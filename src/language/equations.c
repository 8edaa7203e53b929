#include "language/equations.h"

#include "base/limits.h"
#include "base/spelling.h"

#include <ctype.h>
#include <stdlib.h>

Equations *equations_create(Arena *arena) {
    Equations *equations = NEW(arena, Equations, 1);
    equations->syntax.arena = arena;
    syntax_symbol(&equations->syntax, "t", 1)->kind = SYMBOL_TIME;
    syntax_symbol(&equations->syntax, "pi", 2)->kind = SYMBOL_PI;
    return equations;
}

static const Symbol *find_variable(const Equations *equations, const char *name, size_t length) {
    const Symbol *symbol = syntax_find(&equations->syntax, name, length);
    return symbol && symbol->kind == SYMBOL_VARIABLE ? symbol : NULL;
}

// Reads `count` whole numbers, each after its own mark, and returns what follows them, or NULL.
static const char *read_subscripts(const char *text, const char *marks, int count, int *subscript) {
    for (int i = 0; i < count; i++) {
        if (*text != marks[i])
            return NULL;
        text += 1 + strspn(text + 1, " ");
        const char *digits = text + (*text == '-');
        char *end;
        long value = strtol(text, &end, 10);
        if (!isdigit((unsigned char)digits[0]) || (digits[0] == '0' && end > digits + 1) ||
            value > MAX_INDEX || value < -MAX_INDEX)
            return NULL;
        subscript[i] = (int)value;
        text = end;
    }
    return text;
}

Reference equations_element(const Equations *equations, const char *name) {
    for (const char *mark = strchr(name, '_'); mark; mark = strchr(mark + 1, '_')) {
        Reference found = {find_variable(equations, name, (size_t)(mark - name)), true, {0}};
        const char *rest = found.symbol && found.symbol->rank
                               ? read_subscripts(mark, "__", found.symbol->rank, found.subscript)
                               : NULL;
        if (rest && !*rest)
            return found;
    }
    return (Reference){0};
}

Reference equations_reference(const Equations *equations, const char *name) {
    const char *rest = name + name_length(name);
    Reference found = {.symbol = find_variable(equations, name, (size_t)(rest - name))};
    if (found.symbol && found.symbol->rank && *rest == '[') {
        rest = read_subscripts(rest, "[,", found.symbol->rank, found.subscript);
        if (!rest || *rest++ != ']')
            return (Reference){0};
        found.is_element = true;
    }
    for (; found.symbol && *rest == '\''; rest++)
        found.symbol = found.symbol->derivative;
    return found.symbol && !*rest ? found : equations_element(equations, name);
}

const char *equations_suggest(const Equations *equations, Arena *arena, const char *name,
                              unsigned kinds, const char *otherwise) {
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < equations->syntax.symbols.count; i++) {
        const Symbol *symbol = equations->syntax.symbols.items[i];
        if (kinds >> symbol->kind & 1 && strcmp(symbol->name, name) != 0)
            suggestion_offer(&suggestion, symbol->name);
    }
    return suggestion_hint(arena, &suggestion, otherwise);
}
