#include "language/unknown_names.h"

#include "base/spelling.h"
#include "code/functions.h"
#include "language/parser.h"

#include <ctype.h>
#include <strings.h>

// What other tools call a thing, with spaces between the names; and what to write here.
typedef struct {
    const char *names, *hint;
} Foreign;

static const Foreign foreign_names[] = {
    {"time", "time is t"},
    {"pi M_PI", "did you mean 'pi'?"},
    {"true false",
     "write true and false in small letters; in a config no spelling of them can be a name"},
    {"inf infinity nan", "every number must be finite; for no limit, leave the setting out"},
    {NULL, NULL}};

static const Foreign foreign_functions[] = {
    {"linspace geomspace",
     "a series stands alone, as an axis of 'befint sweep' or as a list of times"},
    {"range arange seq",
     "evenly spaced values are linspace(FIRST, LAST, COUNT), which includes LAST"},
    {"logspace", "write geomspace(FIRST, LAST, COUNT) with the ends themselves: logspace(-3, 0, 4) "
                 "is geomspace(1e-3, 1, 4)"},
    {"heav step stp UnitStep", "a unit step is heaviside(x)"},
    {"where ifelse piecewise", "write a choice as if(condition, a, b)"},
    {"diff der deriv ddt", "write a derivative as x'"},
    {"rand randn random ran normal", "there are no random numbers; a table can hold a noisy input"},
    {"round rint", "to round, write floor(x + 0.5)"},
    {"cot sec csc coth sech csch", "write it as a quotient, such as 1/tan(x) for cot(x)"},
    {"sind cosd tand", "angles are in radians: write sin(x*pi/180)"},
    {"sgn", "did you mean 'sign'?"},
    {"flr", "did you mean 'floor'?"},
    {"rem", "did you mean 'mod'? It takes the sign of its second argument"},
    {"maximum minimum", "write max(a, b) and min(a, b)"},
    {NULL, NULL}};

// In any letter case. NULL if the name is not there.
static const char *foreign_hint(const Foreign *table, const char *name) {
    for (; table->names; table++) {
        for (const char *word = table->names; *word; word += *word == ' ') {
            const size_t length = strcspn(word, " ");
            if (strlen(name) == length && strncasecmp(word, name, length) == 0)
                return table->hint;
            word += length;
        }
    }
    return NULL;
}

const Symbol *derivative_spelt(const Equations *equations, Arena *arena, const char *name) {
    // What stands before and after the name.
    static const char *const forms[][2] = {{"", "'"},     {"", "_t"},     {"", "dot"}, {"", "_dot"},
                                           {"", "prime"}, {"", "_prime"}, {"d", "dt"}, {"d", "_dt"},
                                           {"d", "/dt"},  {"d", ""}};
    const size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const size_t before = strlen(forms[i][0]), after = strlen(forms[i][1]);
        if (length <= before + after || strncmp(name, forms[i][0], before) != 0 ||
            strcmp(name + length - after, forms[i][1]) != 0)
            continue;
        const char *stem = arena_text(arena, name + before, length - before - after);
        const Symbol *symbol = equations_reference(equations, stem).symbol;
        if (symbol || (symbol = syntax_find(&equations->syntax, stem, strlen(stem))))
            return symbol;
    }
    return NULL;
}

// For dxdt = -x, where x' = -x was meant; and for dx/dt or xdot on a right side. Or NULL.
static const char *derivative_hint(const Equations *equations, const Expr *expr) {
    Arena *arena = equations->syntax.arena;
    const char *name = expr->symbol->name;
    for (size_t i = 0; i < equations->variables.count; i++) {
        const Symbol *helper = equations->variables.items[i];
        if (!helper->has_states && derivative_spelt(equations, arena, helper->name) == expr->symbol)
            return arena_format(
                arena, "'%s' is only a helper; if it is the derivative of %s, write %s' = ...",
                helper->name, name, name);
    }
    const Symbol *state = derivative_spelt(equations, arena, name);
    if (!state || !state->has_states)
        return NULL;
    // dx alone is more often the spacing of a grid.
    if (strcmp(name + 1, state->name) == 0 &&
        strncmp(expr_text(expr) + expr->length, "/dt", 3) != 0)
        return NULL;
    return arena_format(arena, "on the right side, write a derivative as %s'", state->name);
}

// For a name that is like no other.
static const char *definition_hint(Arena *arena, const char *name, bool in_subscript) {
    const char *parameter = arena_format(arena, "parameters = { %s = ...; };", name);
    if (in_subscript && !name[1] && islower((unsigned char)name[0]))
        return arena_format(
            arena, "an index needs its range: add 'for %s = 1..N'; a constant belongs in %s", name,
            parameter);
    if (strcmp(name, "i") == 0 || strcmp(name, "j") == 0)
        return arena_format(arena,
                            "an index needs its range, as in 'for %s = 1..N'; there is no "
                            "imaginary unit, so write the real and imaginary parts apart",
                            name);
    return arena_format(arena, "define it in the equations, or as a parameter: %s", parameter);
}

noreturn void refuse_undefined_name(const Equations *equations, const Expr *expr,
                                    bool in_subscript) {
    Arena *arena = equations->syntax.arena;
    const char *name = expr->symbol->name;
    const char *hint = foreign_hint(foreign_names, name);
    if (strcmp(name, "e") == 0)
        hint = "for Euler's number write exp(1), and exp(x) for e^x";
    else if (function_find(name) && strcmp(name, "gamma") != 0) // more often a parameter
        hint = arena_format(arena, "a function's argument stands in round brackets: %s(x)", name);
    if (!hint)
        hint = derivative_hint(equations, expr);
    if (!hint) {
        // Only a constant can stand in a subscript, so a state called I is no match for i there.
        const unsigned kinds =
            1U << SYMBOL_PARAMETER |
            (in_subscript && !name[1] ? 0 : 1U << SYMBOL_VARIABLE | 1U << SYMBOL_TABLE);
        hint = equations_suggest(equations, arena, name, kinds,
                                 definition_hint(arena, name, in_subscript));
    }
    refuse(arena, expr->place, "'%s' is not defined\n%s", name, hint);
}

noreturn void refuse_undefined_function(const Equations *equations, const Expr *call) {
    Arena *arena = equations->syntax.arena;
    const char *name = call->symbol->name;
    if (strcmp(name, "delay") == 0)
        refuse(arena, call->place, DELAYS_REFUSED);
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < function_count; i++)
        if (!functions[i].is_internal)
            suggestion_offer(&suggestion, functions[i].name);
    const char *hint = foreign_hint(foreign_functions, name);
    if (!hint)
        hint =
            suggestion_hint(arena, &suggestion,
                            arena_format(arena, "define it in the equations: %s(x) = ...", name));
    refuse(arena, call->place, "the function '%s' is not defined\n%s", name,
           equations_suggest(equations, arena, name, 1U << SYMBOL_FUNCTION | 1U << SYMBOL_TABLE,
                             hint));
}
