#include "plot/caption.h"

#include "io/number.h"
#include "plot/scale.h"

// A number with no more characters than SHORT_NUMBER was probably typed, and is left as it is.
enum { FEWEST_DIGITS = 4, SHORT_NUMBER = 8 };

static const char *shortened(char text[NUMBER_ROOM], double value, int digits) {
    if (strlen(number_text(text, value)) > SHORT_NUMBER)
        numbers_write(text, &value, 1, digits)[-1] = '\0';
    return text;
}

static int digits_that_tell_apart(Arena *arena, Curves curves) {
    Numbers values = {0};
    for (size_t i = 0; i < curves.count; i++)
        for (size_t c = 0; c < curves.items[i].condition_count; c++)
            if (!isnan(curves.items[i].conditions[c].value))
                PUSH(arena, values, curves.items[i].conditions[c].value);
    keep_distinct(&values);
    char lower[NUMBER_ROOM], upper[NUMBER_ROOM];
    int digits = FEWEST_DIGITS;
    for (size_t i = 1; i < values.count && digits < ALL_DIGITS; i++) {
        if (strcmp(shortened(lower, values.items[i - 1], digits),
                   shortened(upper, values.items[i], digits)) == 0) {
            digits++;
            i = 0; // one digit more can join two that were apart, as with 0.149 and 0.151
        }
    }
    return digits;
}

const char *const *condition_captions(Arena *arena, Curves curves) {
    const int digits = digits_that_tell_apart(arena, curves);
    const char **captions = NEW(arena, const char *, curves.count);
    for (size_t i = 0; i < curves.count; i++) {
        captions[i] = "";
        for (size_t c = 0; c < curves.items[i].condition_count; c++) {
            const Condition *condition = &curves.items[i].conditions[c];
            char number[NUMBER_ROOM];
            captions[i] =
                arena_format(arena, "%s%s%s = %s", captions[i], c ? ", " : "", condition->name,
                             isnan(condition->value) ? condition->text
                                                     : shortened(number, condition->value, digits));
        }
    }
    return captions;
}
