// Reads the `events` list.
#include "base/spelling.h"
#include "base/unicode.h"
#include "problem/problem.h"

enum { NAME, WHEN, AT, EVERY, SET, STOP, FIELDS };
static const char *const field_names[] = {"name", "when", "at", "every", "set", "stop", NULL};

static const Source *text_of(Arena *arena, const Value *field) {
    if (field->kind != VALUE_TEXT)
        refuse(arena, field->place, "an event's '%s' must be a string in quotes", field->name);
    return field->text;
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
    if (field[STOP] && field[STOP]->kind != VALUE_BOOLEAN)
        refuse(arena, field[STOP]->place,
               "an event's 'stop' must be true or false, without quotes");
}

static void read_event(Problem *problem, const Value *group, size_t index) {
    Arena *arena = problem->arena;
    if (group->kind != VALUE_GROUP)
        refuse(arena, group->place,
               "each event is a group\nwrite events = ( { name = \"landed\"; when = \"y < 0\"; "
               "stop = true; } );");
    Value *field[FIELDS] = {0};
    for (size_t i = 0; i < group->count; i++) {
        Value *item = &group->items[i];
        Value **place = &field[choice_require(arena, item->name_place, "key of an event",
                                              field_names, item->name)];
        if (*place)
            refuse(arena, item->name_place, "duplicate key: '%s' is set twice in one event",
                   item->name);
        *place = item;
    }
    check_combination(arena, group, field);

    problem->events[index] = (Event){field[NAME] ? read_name(arena, field[NAME])
                                                 : arena_format(arena, "event%zu", index + 1),
                                     field[NAME] ? field[NAME]->place : group->place, field[AT],
                                     field[EVERY], field[STOP] && field[STOP]->formula.number != 0};
    if (field[AT])
        problem_prepare_times(problem, "an event's 'at'", field[AT]);
    if (field[EVERY])
        problem_prepare_number(problem, "an event's 'every'", field[EVERY], NULL);
    if (field[WHEN])
        problem->rules[index].condition =
            equations_expression(problem->equations, text_of(arena, field[WHEN]), NULL);
    if (field[SET])
        problem->rules[index].assignments =
            equations_assignments(problem->equations, text_of(arena, field[SET]));
}

void problem_read_events(Problem *problem, const Value *list) {
    problem->event_count = value_count(list);
    problem->events = NEW(problem->arena, Event, problem->event_count);
    problem->rules = NEW(problem->arena, EventRule, problem->event_count);
    Map names = {0};
    for (size_t i = 0; i < problem->event_count; i++) {
        read_event(problem, value_item(list, i), i);
        const Event *event = &problem->events[i];
        if (map_find(&names, event->name, strlen(event->name)) != NOT_FOUND)
            refuse(
                problem->arena, event->place,
                "two events are named '%.60s'\nrename one, so that the output can tell them apart",
                event->name);
        map_add(problem->arena, &names, event->name, i);
    }
}
