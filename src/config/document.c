#include "config/document.h"

#include "config/headroom.h"
#include "config/prescan.h"

#include <libconfig.h>

typedef struct {
    Arena *arena, *scratch;
    const Mark *mark; // of the next name or value
} Copier;

typedef LIST(Value) Values;

static Value copy_value(Copier *c, const config_setting_t *setting);

static noreturn void refuse_duplicate(Arena *arena, Place place) {
    const char *text = place.source->text + place.offset;
    refuse(arena, place, "duplicate key: '%.*s' is set twice in one group\nkeep one of them",
           (int)strcspn(text, " \t\n=:"), text);
}

static void copy_members(Copier *c, const config_setting_t *group, Values *members, Map *seen) {
    for (int i = 0; i < config_setting_length(group); i++) {
        const config_setting_t *setting = config_setting_get_elem(group, (unsigned)i);
        const char *name = config_setting_name(setting);
        if (strcmp(name, CONTINUATION) == 0) {
            copy_members(c, setting, members, seen);
            continue;
        }
        const Place name_place = c->mark++->place;
        if (map_has(seen, name, strlen(name)))
            refuse_duplicate(c->arena, name_place);
        map_add(c->scratch, seen, name, 0);
        Value member = copy_value(c, setting);
        member.name = arena_text(c->arena, name, strlen(name));
        member.name_place = name_place;
        PUSH(c->arena, *members, member);
    }
}

static Value copy_group(Copier *c, const config_setting_t *group, Place place) {
    Values members = {0};
    copy_members(c, group, &members, &(Map){0});
    return (Value){VALUE_GROUP, .place = place, .items = members.items, .count = members.count};
}

static const Source *copy_string(Arena *arena, const char *text, const Mark *mark) {
    Source *source = NEW(arena, Source, 1);
    const size_t length = strlen(text);
    *source = (Source){
        mark->place.source->name, arena_text(arena, text, length), length, mark->place.source,
        mark->contents,           .parent_offsets = mark->offsets};
    return source;
}

static Value copy_value(Copier *c, const config_setting_t *setting) {
    const Mark *mark = c->mark++;
    Value value = {.place = mark->place, .name_place = mark->place};
    switch (config_setting_type(setting)) {
    case CONFIG_TYPE_GROUP: return copy_group(c, setting, mark->place);
    case CONFIG_TYPE_LIST:
        value.kind = VALUE_LIST;
        value.count = (size_t)config_setting_length(setting);
        value.items = NEW(c->arena, Value, value.count);
        for (size_t i = 0; i < value.count; i++)
            value.items[i] = copy_value(c, config_setting_get_elem(setting, (unsigned)i));
        return value;
    case CONFIG_TYPE_STRING:
        value.kind = VALUE_TEXT;
        value.text = copy_string(c->arena, config_setting_get_string(setting), mark);
        return value;
    case CONFIG_TYPE_BOOL:
        value.kind = VALUE_BOOLEAN;
        value.formula.number = config_setting_get_bool(setting);
        return value;
    default: // the prescan has made every number a float
        value.formula.number = config_setting_get_float(setting);
        return value;
    }
}

static void destroy(void *config) {
    config_destroy(config);
}

static noreturn void refuse_as_libconfig_does(Arena *arena, const config_t *config,
                                              const Prescanned *prescanned) {
    // Each mark starts a line of the prescanned text, from the second on.
    const size_t index = (size_t)config_error_line(config) - 2;
    const Place place =
        index < prescanned->marks.count ? prescanned->marks.items[index].place : NOWHERE;
    if (place.source && strstr(config_error_text(config), "duplicate"))
        refuse_duplicate(arena, place);
    refuse(arena, place, "libconfig cannot read this: %s", config_error_text(config));
}

Value *document_parse(Inputs *inputs, const Source *source, bool value_only) {
    Arena *arena = inputs->arena, *scratch = arena_child(arena);
    const Prescanned prescanned = prescan(inputs, scratch, source, value_only);
    config_t *config = NEW(scratch, config_t, 1);
    config_init(config);
    arena_defer(scratch, destroy, config);
    require_headroom(scratch, &prescanned.text, prescanned.marks.count);
    if (!config_read_string(config, prescanned.text.items))
        refuse_as_libconfig_does(arena, config, &prescanned);

    Copier copier = {arena, scratch, prescanned.marks.items};
    Value root = copy_group(&copier, config_root_setting(config), (Place){source, 0});
    arena_destroy(scratch);
    return value_only ? root.items : arena_copy(arena, &root, 1, sizeof root);
}
