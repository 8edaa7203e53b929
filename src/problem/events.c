#include "problem/events.h"

#include "base/spelling.h"
#include "base/unicode.h"
#include "language/names.h"
#include "problem/fields.h"
#include "problem/formulas.h"

// From STOP on they are true or false.
enum {
    NAME,
    WHEN,
    AT,
    EVERY,
    SET,
    UNTIL,
    COUNT,
    DELAY,
    VALUES,
    PRIORITY,
    STOP,
    PERSISTENT,
    AT_START,
    REPEATS,
    FIELDS
};
static const char *const field_names[] = {"name",  "when",       "at",       "every",   "set",
                                          "until", "count",      "delay",    "values",  "priority",
                                          "stop",  "persistent", "at_start", "repeats", NULL};
enum { AT_FIRING, AT_TRIGGER };
static const char *const values_names[] = {"firing", "trigger", NULL};

static const Source *text_of(Arena *arena, const Value *field) {
    return field_text(arena, "an event", field);
}

static const char *read_name(Arena *arena, const Value *field) {
    const Source *name = text_of(arena, field);
    bool printable = name->length > 0;
    for (const char *text = name->text; *text; text += character_read(text).length)
        printable &= character_is_printable(character_read(text).code);
    if (!printable)
        refuse(arena, field->place, "an event's name cannot be empty, or hold control characters");
    return name->text;
}

static void check_combination(Arena *arena, const Value *group, Value *const field[FIELDS]) {
    if (field[WHEN] && (field[AT] || field[EVERY]))
        refuse(arena, (field[AT] ? field[AT] : field[EVERY])->name_place,
               "an event has a condition or times, not both\nsplit it in two, or put the time into "
               "the condition");
    if (!field[WHEN] && !field[AT] && !field[EVERY])
        refuse(arena, group->place,
               "this event never fires\ngive it a condition, when = \"y < 0\"; or times, at = [1, "
               "2];");
    for (int i = STOP; i < FIELDS; i++)
        if (field[i] && field[i]->kind != VALUE_BOOLEAN)
            refuse(arena, field[i]->place, "an event's '%s' must be true or false, without quotes",
                   field_names[i]);
    for (int i = PERSISTENT; i <= AT_START; i++)
        if (field[i] && !field[WHEN])
            refuse(arena, field[i]->name_place,
                   "'%s' is about an event's condition, and this one has times\nremove it, or give "
                   "the event a 'when'",
                   field_names[i]);
    if (field[DELAY] && field[DELAY]->kind == VALUE_NUMBER && field[DELAY]->formula.number < 0)
        refuse(arena, field[DELAY]->place,
               "an event's 'delay' cannot be negative\nit counts in the direction of integration, "
               "backward too");
}

static bool flag_of(const Value *field, bool otherwise) {
    return field ? field->formula.number != 0 : otherwise;
}

// A number, or a formula that may use all that the equations can.
static const Expr *formula_of(Equations *equations, const char *label, Value *field) {
    if (!field)
        return NULL;
    prepare_number(equations, label, field, NULL);
    return value_expression(equations, field);
}

static void read_timing(Equations *equations, Value *const field[FIELDS], Event *event,
                        EventRule *rule) {
    Arena *arena = equations->syntax.arena;
    if ((event->until = field[UNTIL]))
        prepare_number(equations, "an event's 'until'", field[UNTIL], NULL);
    if ((event->count = field[COUNT]))
        prepare_number(equations, "an event's 'count'", field[COUNT], NULL);
    rule->delay = formula_of(equations, "an event's 'delay'", field[DELAY]);
    rule->priority = formula_of(equations, "an event's 'priority'", field[PRIORITY]);
    event->reads_at_trigger =
        field[VALUES] &&
        choice_require(arena, field[VALUES]->place, "time to read an event's values", values_names,
                       text_of(arena, field[VALUES])->text) == AT_TRIGGER;
    event->persistent = flag_of(field[PERSISTENT], true);
    event->at_start = flag_of(field[AT_START], false);
    event->repeats = flag_of(field[REPEATS], false);
}

static void read_event(Equations *equations, const Value *group, EventList *events, size_t index) {
    Arena *arena = equations->syntax.arena;
    if (group->kind != VALUE_GROUP)
        refuse(arena, group->place,
               "each event is a group\nwrite events = ( { name = \"landed\"; when = \"y < 0\"; "
               "stop = true; } );");
    Value *field[FIELDS] = {0};
    fields_read(arena, group, "an event", field_names, field);
    check_combination(arena, group, field);

    events->items[index] = (Event){field[NAME] ? read_name(arena, field[NAME])
                                               : arena_format(arena, "event%zu", index + 1),
                                   field[NAME] ? field[NAME]->place : group->place, field[AT],
                                   field[EVERY], .stops = flag_of(field[STOP], false)};
    read_timing(equations, field, &events->items[index], &events->rules[index]);
    if (field[AT])
        prepare_times(equations, "an event's 'at'", field[AT]);
    if (field[EVERY])
        prepare_number(equations, "an event's 'every'", field[EVERY], NULL);
    if (field[WHEN])
        events->rules[index].condition =
            equations_expression(equations, text_of(arena, field[WHEN]), NULL);
    if (field[SET])
        events->rules[index].assignments =
            equations_assignments(equations, text_of(arena, field[SET]));
}

EventList events_read(Equations *equations, const Value *list) {
    Arena *arena = equations->syntax.arena;
    const size_t count = value_count(list);
    EventList events = {NEW(arena, Event, count), NEW(arena, EventRule, count), count};
    Map names = {0};
    for (size_t i = 0; i < count; i++) {
        read_event(equations, value_item(list, i), &events, i);
        const Event *event = &events.items[i];
        if (map_has(&names, event->name, strlen(event->name)))
            refuse(
                arena, event->place,
                "two events are named '%.60s'\nrename one, so that the output can tell them apart",
                event->name);
        map_add(arena, &names, event->name, i);
    }
    return events;
}
