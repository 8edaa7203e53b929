#include "problem/resolve.h"

#include "io/number.h"
#include "problem/solver_settings.h"
#include "problem/times.h"

// An array's values come as one list, or as a list of equal rows.
static const Value *array_item(const Setup *setup, const Member *member, size_t position,
                               size_t wanted) {
    const Value *list = member->setting.value;
    const size_t width = list->count > 0 ? value_count(&list->items[0]) : 1;
    if (list->count * width != wanted)
        refuse(setup->arena, list->place, "'%s' has %zu states, but this array has %zu values",
               member->name, wanted, list->count * width);
    const Value *row = &list->items[position / width];
    if (value_count(row) != width)
        refuse(setup->arena, row->place, "this row has %zu values, but the first has %zu",
               value_count(row), width);
    return value_item(row, position % width);
}

// Returns the value's place too.
static double state_value(Setup *setup, KeyId key, size_t state, Place *place) {
    const Compiled *compiled = setup->compiled;
    const Provider provider = compiled->providers[key].by_state[state];
    if (provider.member == NO_ELEMENT)
        return keys[key].fallback;
    const Member *member = &setup->config->groups[key].members.items[provider.member];
    const Element *element = layout_state(&compiled->model->layout, state);
    const Value *value = member->setting.value;
    if (value->kind == VALUE_LIST)
        value = array_item(setup, member, provider.position,
                           compiled->providers[key].served[provider.member]);
    const Expr *expr = value->formula.expr;
    // A formula for all states has no index names, so a parameter called i keeps its meaning.
    Expander *x = key == KEY_INITIAL ? &setup->at_start : &setup->constants;
    double number = !expr || member->name[0] == '*' ? value_evaluate(x, value)
                                                    : expand_for_element(x, expr, element).number;
    if (provider.divisor)
        number *= expand(x, provider.divisor, NULL).number;
    if (!(number >= 0 && number < INFINITY) && (key != KEY_INITIAL || !isfinite(number)))
        key_check_number(setup->arena, value->place, key, element_name(setup->arena, element),
                         number);
    *place = value->place;
    return number;
}

static double initial_value(void *setup, size_t state) {
    return state_value(setup, KEY_INITIAL, state, &(Place){0});
}

static void setup_state(Setup *setup, size_t state) {
    const Settings *settings = &setup->settings;
    const Element *element = layout_state(&setup->compiled->model->layout, state);
    Place initial_place = NOWHERE, atol_place = NOWHERE;
    const double initial = setup->initial[state] =
        state_value(setup, KEY_INITIAL, state, &initial_place);
    const double atol = setup->atol[state] = state_value(setup, KEY_ATOL, state, &atol_place);
    if (settings->nonnegative && settings->nonnegative[state] && initial < 0)
        refuse(setup->arena, initial_place, "'%s' is listed as nonnegative, but starts at %s",
               element_name(setup->arena, element), NUMBER_TEXT(initial));
    if (settings->control->has_tolerances && atol == 0 && (initial == 0 || settings->rtol == 0))
        refuse(setup->arena, atol_place,
               "atol = 0 allows no error at all in '%s', because %s\ngive it a positive atol: the "
               "size below which its value no longer matters",
               element_name(setup->arena, element),
               initial == 0 ? "it starts at zero" : "rtol is 0 too");
}

void setup_resolve(Setup *setup) {
    setup_solver(setup);
    setup->start = (Start){setup->settings.t_start, initial_value, setup};
    expander_reset(&setup->at_start, setup->formulas);
    for (size_t state = 0; state < setup->compiled->model->size; state++)
        setup_state(setup, state);
    setup_events(setup);
    setup_rows(setup);
}
