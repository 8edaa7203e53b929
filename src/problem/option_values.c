#include "problem/option_values.h"

#include "config/override.h"
#include "problem/formulas.h"
#include "problem/series.h"

#include <stdlib.h>

Series option_series(Arena *arena, const char *option, const char *argument) {
    const Value text = value_from_option(arena, option, argument);
    Value value = value_split(arena, &text);
    Equations *none = equations_create(arena);
    prepare_times(none, option, &value);

    Layout layout;
    Expander constants;
    layout_begin(arena, &layout, none, NULL);
    expander_create(arena, &constants, &layout, NULL, NULL);
    return series_of(&constants, &value, &(Numbers){0});
}

double option_number(Arena *arena, const char *option, const char *argument) {
    const Series series = option_series(arena, option, argument);
    if (series.count != 1)
        refuse(arena, NOWHERE, "%s takes one number, not '%.60s'\nuse a decimal point, not a comma",
               option, argument);
    return series.first;
}

size_t option_count(Arena *arena, const char *option, const char *argument, size_t least,
                    size_t most) {
    const double number =
        argument[0] && !argument[strspn(argument, "0123456789")] ? strtod(argument, NULL) : NAN;
    if (!(number >= (double)least && number <= (double)most))
        refuse(arena, NOWHERE, "%s takes a whole number from %zu to %zu, not '%.60s'", option,
               least, most, argument);
    return (size_t)number;
}
