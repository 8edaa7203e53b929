#include "import/sbml/events.h"

#include "import/sbml/formulas.h"
#include "import/sbml/names.h"

typedef struct {
    Quantity *target;
    Phrase value;
} Assignment;

typedef LIST(Assignment) Assignments;

typedef struct {
    SbmlModel *model;
    Arena *arena;
    Draft draft;
    Map names;
    Event_t *event;            // being written
    bool others_can_intervene; // between its trigger and its firing
} EventWriter;

// Without a formula it never fires.
static const ASTNode_t *trigger_of(Event_t *event) {
    return Event_isSetTrigger(event) ? Trigger_getMath(Event_getTrigger(event)) : NULL;
}
static const ASTNode_t *delay_of(Event_t *event) {
    return Event_isSetDelay(event) ? Delay_getMath(Event_getDelay(event)) : NULL;
}
static const ASTNode_t *priority_of(Event_t *event) {
    return Event_isSetPriority(event) ? Priority_getMath(Event_getPriority(event)) : NULL;
}

// NULL if the assignment has no formula, and so does nothing.
static Quantity *target_of(const SbmlModel *model, const EventAssignment_t *assignment) {
    if (!EventAssignment_getMath(assignment))
        return NULL;
    const Place place = place_of(model, assignment);
    Quantity *target = quantity_target(model, EventAssignment_getVariable(assignment), place);
    if (target->definition.tree)
        refuse(model->arena, place, "an event cannot set '%.60s', which has an assignment rule",
               target->id);
    return target;
}

void events_mark_targets(SbmlModel *model) {
    for (unsigned i = 0; i < Model_getNumEvents(model->sbml); i++) {
        Event_t *event = Model_getEvent(model->sbml, i);
        for (unsigned j = 0; trigger_of(event) && j < Event_getNumEventAssignments(event); j++) {
            Quantity *target = target_of(model, Event_getEventAssignment(event, j));
            if (target)
                target->is_set_by_event = true;
        }
    }
}

static Assignments read_assignments(const EventWriter *w) {
    Assignments assignments = {0};
    for (unsigned i = 0; i < Event_getNumEventAssignments(w->event); i++) {
        const EventAssignment_t *element = Event_getEventAssignment(w->event, i);
        Quantity *target = target_of(w->model, element);
        const Math math = {EventAssignment_getMath(element), place_of(w->model, element), NULL};
        if (target)
            PUSH(w->arena, assignments, (Assignment){target, formula_of(w->model, &math)});
    }
    return assignments;
}

static const Assignment *assignment_to(const Assignments *assignments, const Quantity *target) {
    for (size_t i = 0; i < assignments->count; i++)
        if (assignments->items[i].target == target)
            return &assignments->items[i];
    return NULL;
}

static bool is_diluted_by(const Quantity *species, const Quantity *compartment) {
    return species->role == ROLE_STATE && species->is_concentration &&
           species->compartment == compartment;
}

// A jump in volume keeps amounts, also where the state is a concentration under a rate rule.
static void add_diluted(const EventWriter *w, Assignments *assignments) {
    const Quantities *all = &w->model->quantities;
    for (size_t i = 0, given = assignments->count; i < given; i++) {
        const Quantity *target = assignments->items[i].target;
        for (size_t j = 0; target->kind == KIND_COMPARTMENT && j < all->count; j++)
            if (is_diluted_by(all->items[j], target) && !assignment_to(assignments, all->items[j]))
                PUSH(w->arena, *assignments, (Assignment){all->items[j], mention(all->items[j])});
    }
}

// A concentration is set in the volume as it is just before the firing.
static const char *statements_of(const EventWriter *w, Assignments assignments) {
    Text text = {0};
    text_add(w->arena, &text, "");
    add_diluted(w, &assignments);
    for (size_t i = 0; i < assignments.count; i++) {
        const Quantity *target = assignments.items[i].target;
        Phrase value = assignments.items[i].value;
        const Assignment *resizing = is_diluted_by(target, target->compartment)
                                         ? assignment_to(&assignments, target->compartment)
                                         : NULL;
        if (resizing || target->role == ROLE_AMOUNT)
            value = phrase_times(w->arena, value, mention(target->compartment));
        if (resizing)
            value = phrase_over(w->arena, value, resizing->value);
        text_add(w->arena, &text,
                 arena_format(w->arena, "%s%s = %s", i > 0 ? "; " : "",
                              target->role == ROLE_AMOUNT ? target->amount_name : target->name,
                              value.text));
    }
    return text.items;
}

// Whether the statements read more than the event's own formulas do.
static bool reads_volume(const EventWriter *w, const Assignments *assignments) {
    const Quantities *all = &w->model->quantities;
    for (size_t i = 0; i < assignments->count; i++) {
        const Quantity *target = assignments->items[i].target;
        if (target->role == ROLE_AMOUNT)
            return true;
        for (size_t j = 0; target->kind == KIND_COMPARTMENT && j < all->count; j++)
            if (is_diluted_by(all->items[j], target))
                return true;
    }
    return false;
}

static void write_formula(EventWriter *w, const char *key, const ASTNode_t *tree) {
    const Math math = {tree, place_of(w->model, w->event), NULL};
    if (tree)
        draft_line(
            &w->draft, math.place, NULL, "    %s = \"%s\";", key,
            (tree == trigger_of(w->event) ? condition_of : formula_of)(w->model, &math).text);
}

static void write_group(EventWriter *w, const char *name, const char *statements,
                        bool reads_at_trigger) {
    const Place place = place_of(w->model, w->event);
    const Trigger_t *trigger = Event_getTrigger(w->event);
    const bool is_level_3 = SBase_getLevel((SBase_t *)w->event) >= 3;
    while (map_has(&w->names, name, strlen(name)))
        name = arena_format(w->arena, "%s_", name);
    map_include(w->arena, &w->names, name);
    const char *title = Event_getName(w->event);
    draft_line(&w->draft, place, title && strcmp(title, name) != 0 ? title : NULL,
               "  { name = \"%s\";", name);
    write_formula(w, "when", trigger_of(w->event));
    write_formula(w, "delay", delay_of(w->event));
    write_formula(w, "priority", priority_of(w->event));
    if (*statements)
        draft_line(&w->draft, place, NULL, "    set = \"%s\";", statements);
    draft_line(&w->draft, place, NULL, "   %s%s%s%s },",
               reads_at_trigger ? " values = \"trigger\";" : "",
               is_level_3 && !Trigger_getPersistent(trigger) ? " persistent = false;" : "",
               is_level_3 && !Trigger_getInitialValue(trigger) ? " at_start = true;" : "",
               w->others_can_intervene ? " repeats = true;" : "");
}

// The values are those at the trigger, but the volumes those at the firing. So a twin of the event,
// which fires just before it, leaves the values in parameters.
static void write_twin(EventWriter *w, const char *name, Assignments *assignments) {
    Assignments keeping = {0};
    for (size_t i = 0; i < assignments->count; i++) {
        Assignment *assignment = &assignments->items[i];
        const char *wanted = arena_format(w->arena, "%s_%s", name, assignment->target->name);
        Quantity *kept = quantity_add(
            w->model, (Quantity){KIND_PARAMETER, .place = place_of(w->model, w->event),
                                 .has_value = true, .name = name_invent(w->model, wanted)});
        PUSH(w->arena, keeping, (Assignment){kept, assignment->value});
        assignment->value = mention(kept);
    }
    write_group(w, arena_format(w->arena, "%s_values", name), statements_of(w, keeping), true);
}

static void write_event(EventWriter *w, unsigned index) {
    const char *name = Event_isSetId(w->event) ? plain_title(w->arena, Event_getId(w->event))
                                               : arena_format(w->arena, "event%u", index + 1);
    Assignments assignments = read_assignments(w);
    bool reads_at_trigger = w->others_can_intervene && assignments.count > 0 &&
                            Event_getUseValuesFromTriggerTime(w->event);
    if (reads_at_trigger && reads_volume(w, &assignments)) {
        write_twin(w, name, &assignments);
        reads_at_trigger = false;
    }
    write_group(w, name, statements_of(w, assignments), reads_at_trigger);
}

Draft events_write(SbmlModel *model) {
    EventWriter w = {model, model->arena, .draft = {.arena = model->arena}};
    const unsigned count = Model_getNumEvents(model->sbml);
    for (unsigned i = 0; i < count; i++) {
        w.event = Model_getEvent(model->sbml, i);
        w.others_can_intervene = count > 1 || delay_of(w.event);
        if (trigger_of(w.event))
            write_event(&w, i);
    }
    return w.draft;
}
