#include "study/fit/free_values.h"

#include "base/numeric.h"
#include "io/number.h"

#include <stdlib.h>

// Keeps a logarithmic value a finite, normal number.
#define SMALLEST 1e-300
#define LARGEST 1e300

static double read_bound(Arena *arena, const Source *item, size_t from, size_t to, double none) {
    const Value bound = value_from_text(arena, item, from, to - from);
    if (bound.text->length == 0)
        return none;
    char *end;
    const double number = strtod(bound.text->text, &end);
    if (*end || isnan(number))
        refuse(arena, bound.place, "a bound must be a number, not '%.60s'", bound.text->text);
    return number;
}

static void read_bounds(Arena *arena, FreeValue *value, const Source *item, size_t from) {
    const char *dots = strstr(item->text + from, "..");
    if (!dots || dots[2] == '.')
        refuse(arena, (Place){item, from},
               "expected bounds, as in %s=0.01..10\nthe start is the config's value; change it "
               "with -p or -i",
               value->input.label);
    const size_t middle = (size_t)(dots - item->text);
    value->low = read_bound(arena, item, from, middle, -INFINITY);
    value->high = read_bound(arena, item, middle + 2, item->length, INFINITY);
    if (value->low >= value->high)
        refuse(arena, (Place){item, from}, "the lower bound of '%s' must be below the upper",
               value->input.label);
}

static noreturn void refuse_name(const Problem *problem, const Value *name) {
    Arena *arena = problem->arena;
    const char *text = name->text->text;
    const Symbol *variable = equations_reference(problem->equations, text).symbol;
    refuse(arena, name->place, "--free: '%.60s' is not a parameter, nor one initial value\n%s",
           text,
           variable && variable->has_states
               ? arena_format(arena, "for its initial value write initial.%.60s", text)
               : equations_suggest(problem->equations, arena, text, 1U << SYMBOL_PARAMETER,
                                   "'befint check' lists the parameters and the states"));
}

void free_values_read(FreeValues *values, const Problem *problem, const char *argument) {
    Arena *arena = problem->arena;
    const Value text = value_from_option(arena, "--free", argument),
                list = value_split(arena, &text);
    for (size_t i = 0; i < value_count(&list); i++) {
        const Source *item = value_item(&list, i)->text;
        const size_t equals = strcspn(item->text, "=");
        const Value name = value_from_text(arena, item, 0, equals);
        FreeValue value = {.low = -INFINITY, .high = INFINITY};
        if (!input_named(problem, name.text->text, false, &value.input))
            refuse_name(problem, &name);
        value.input.place = name.place;
        for (size_t j = 0; j < values->count; j++)
            if (strcmp(values->items[j].input.label, value.input.label) == 0)
                refuse(arena, name.place, "--free names '%s' twice", value.input.label);
        if (item->text[equals])
            read_bounds(arena, &value, item, equals + 1);
        PUSH(arena, *values, value);
    }
}

void free_value_start(Arena *arena, FreeValue *value, double start) {
    if (start < value->low || start > value->high)
        refuse(arena, value->input.place,
               "'%s' starts at %s, outside its bounds\ngive it a start within them, with %s %s=...",
               value->input.label, NUMBER_TEXT(start),
               value->input.key == KEY_INITIAL ? "-i" : "-p", value->input.member);
    value->start = start;
    value->is_logarithmic = start > 0 && (value->low >= 0 || isinf(value->low));
    value->unit = start != 0 ? fabs(start) : smaller(value->high - value->low, 1);
    value->least = coordinate_of(
        value, value->is_logarithmic ? larger(value->low, smaller(SMALLEST, start)) : value->low);
    value->most = coordinate_of(
        value, value->is_logarithmic ? smaller(value->high, larger(LARGEST, start)) : value->high);
}

double coordinate_of(const FreeValue *value, double number) {
    return value->is_logarithmic ? log(number) - log(value->unit) : number / value->unit;
}

double value_at(const FreeValue *value, double coordinate) {
    if (coordinate <= value->least && has_lower_bound(value))
        return value->low;
    if (coordinate >= value->most && isfinite(value->high))
        return value->high;
    return clamp(value->unit * (value->is_logarithmic ? exp(coordinate) : coordinate), value->low,
                 value->high);
}
