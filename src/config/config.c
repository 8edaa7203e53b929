#include "config/config.h"

#include "config/builtin.h"
#include "config/document.h"
#include "config/prescan.h"

#include <unistd.h>

enum { MAX_PROBLEM_DEPTH = 16 };

Member *config_member(const Config *config, KeyId key, const char *name) {
    const size_t index = map_find(&config->groups[key].index, name, strlen(name));
    return index == NOT_FOUND ? NULL : &config->groups[key].members.items[index];
}

static void set_member(Config *config, KeyId key, const char *name, Setting setting) {
    Arena *arena = config->inputs->arena;
    Group *group = &config->groups[key];
    Member *present = config_member(config, key, name);
    const Value *given_group =
        setting.value && setting.value->kind == VALUE_GROUP ? setting.value : NULL;
    if (present) {
        present->setting = setting;
        if (given_group || !setting.value)
            present->last_group = given_group;
        return;
    }
    if (!setting.value && key == KEY_PARAMETERS)
        refuse(arena, setting.place, "there is no parameter '%.60s' to unset", name);
    map_add(arena, &group->index, name, group->members.count);
    PUSH(arena, group->members, (Member){name, setting, setting.layer, given_group});
}

// A group sets its members one by one. Anything else replaces them all.
static void set_members(Config *config, KeyId key, Setting setting) {
    const Value *value = setting.value;
    if (value && value->kind == VALUE_GROUP) {
        for (size_t i = 0; i < value->count; i++)
            set_member(config, key, value->items[i].name,
                       (Setting){&value->items[i], setting.layer, value->items[i].name_place});
        return;
    }
    if (value && key_needs_member(key))
        refuse(config->inputs->arena, value->place,
               "%s must be a group of named values\nwrite %s = { name = value; };", keys[key].name,
               keys[key].name);
    config->groups[key] = (Group){0};
    if (value)
        set_member(config, key, "*", setting);
}

// rows, every and times are three answers to one question.
static void drop_rivals(Config *config, KeyId key, Setting setting) {
    for (KeyId rival = KEY_ROWS; rival <= KEY_TIMES; rival++) {
        Setting *other = &config->settings[rival];
        if (rival != key && other->value && other->layer == setting.layer)
            refuse(config->inputs->arena, setting.place,
                   "%s and %s both choose the rows\nkeep one of them", keys[rival].name,
                   keys[key].name);
        other->value = NULL;
    }
}

void config_override(Config *config, const Override *override, int layer) {
    const Setting setting = {override->value, layer, override->place};
    const KeyId key = override->key;
    if (override->member)
        set_member(config, key, override->member, setting);
    else if (key < KEYS_WITH_MEMBERS)
        set_members(config, key, setting);
    else if (key >= KEY_ROWS && key <= KEY_TIMES && setting.value)
        drop_rivals(config, key, setting);
    if (setting.value || !override->member)
        config->settings[key] = setting;
}

static void apply_group(Config *config, const Value *group, const char *prefix, int layer) {
    Arena *arena = config->inputs->arena;
    for (size_t i = 0; i < group->count; i++) {
        Value *value = &group->items[i];
        const char *name = *prefix ? arena_format(arena, "%s%s", prefix, value->name) : value->name;
        if (strcmp(name, "output") == 0) {
            if (value->kind != VALUE_GROUP)
                refuse(
                    arena, value->place,
                    "output must be a group\nwrite output = { file = \"out.csv\"; every = 0.1; };");
            apply_group(config, value, "output.", layer);
            continue;
        }
        const KeyId key = key_find(name, strlen(name));
        if (key == KEY_COUNT)
            key_refuse_unknown(arena, value->name_place, name,
                               *prefix
                                   ? "'befint run --help' lists the keys"
                                   : arena_format(arena,
                                                  "a parameter belongs in parameters = { %.60s = "
                                                  "...; }; 'befint run --help' lists the keys",
                                                  name));
        // An imported model brings its default columns.
        if (layer < LAYER_FILE && keys[key].scope != SCOPE_MODEL && !value->place.source->origins)
            refuse(arena, value->name_place,
                   "a problem file holds only the model, and '%s' is not part of that\nmove it to "
                   "the file that names this problem, or use @include to take all of this one",
                   name);
        config_override(config, &(Override){key, NULL, value->name_place, value}, layer);
    }
}

static const Value *document_key(const Value *group, KeyId key) {
    for (size_t i = 0; i < group->count; i++)
        if (strcmp(group->items[i].name, keys[key].name) == 0)
            return &group->items[i];
    return NULL;
}

static const Value *problem_of(Arena *arena, const Value *document) {
    const Value *problem = document_key(document, KEY_PROBLEM),
                *equations = document_key(document, KEY_EQUATIONS);
    if (problem && equations)
        refuse(arena, equations->name_place,
               "both 'problem' and 'equations' give the model\nkeep one; 'befint show NAME' prints "
               "a built-in problem to edit");
    return problem;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

static const Source *as_config(Config *config, const Source *file) {
    return is_xml(file) ? import_sbml(config->inputs, file, &config->unset) : file;
}

// Inside a config a built-in name always means the built-in, whatever files lie beside it.
static void load_problem(Config *config, const Value *name, int depth) {
    Arena *arena = config->inputs->arena;
    if (name->kind != VALUE_TEXT)
        refuse(arena, name->place, "problem must be a name or a path, in quotes");
    if (depth > MAX_PROBLEM_DEPTH)
        refuse(arena, name->place,
               "problem files name each other in a cycle, or past the limit of %d levels",
               MAX_PROBLEM_DEPTH);
    check_path(arena, name->text->text, name->place);
    const Builtin *builtin = builtin_find(name->text->text);
    const char *path = path_beside(arena, name->text->name, name->text->text);
    if (!builtin && access(path, F_OK) != 0)
        refuse(arena, name->place, "there is no built-in problem '%.60s', and no file %s\n%s",
               name->text->text, path, builtin_suggest(arena, name->text->text));

    const Source *source =
        builtin ? builtin_source(arena, builtin) : input_read(config->inputs, path, name->place);
    const Value *document = document_parse(config->inputs, as_config(config, source), false),
                *inner = problem_of(arena, document);
    if (inner)
        load_problem(config, inner, depth + 1);
    apply_group(config, document, "", LAYER_FILE - depth);
}

Config *config_parse(Inputs *inputs, const Source *file, const Override *overrides, size_t count) {
    Config *config = NEW(inputs->arena, Config, 1);
    *config = (Config){.inputs = inputs};
    config->file = as_config(config, file);
    const Value *document = document_parse(inputs, config->file, false),
                *problem = problem_of(inputs->arena, document);
    bool replaced = false;
    for (size_t i = 0; i < count; i++) {
        if (overrides[i].key == KEY_PROBLEM) {
            problem = overrides[i].value;
            replaced = problem;
        }
    }
    if (problem)
        load_problem(config, problem, 1);
    const Setting problems_equations = config->settings[KEY_EQUATIONS];
    apply_group(config, document, "", LAYER_FILE);
    if (replaced)
        config->settings[KEY_EQUATIONS] = problems_equations;
    return config;
}

Config *config_load(Inputs *inputs, const char *file, const Override *overrides, size_t count) {
    Arena *arena = inputs->arena;
    const Builtin *builtin = is_file(file) ? NULL : builtin_find(file);
    if (!builtin && strcmp(file, "-") != 0 && access(file, F_OK) != 0)
        refuse(arena, NOWHERE, "there is no file %s, and no built-in problem of that name\n%s",
               file, builtin_suggest(arena, file));
    return config_parse(
        inputs, builtin ? builtin_source(arena, builtin) : input_read(inputs, file, NOWHERE),
        overrides, count);
}

void config_require_unset(const Config *config) {
    for (size_t i = 0; i < config->unset.count; i++) {
        const Unset *unset = &config->unset.items[i];
        if (!config_member(config, unset->is_state ? KEY_INITIAL : KEY_PARAMETERS, unset->name) &&
            !(unset->is_state && config_member(config, KEY_INITIAL, "*")))
            refuse(
                config->inputs->arena, unset->place,
                "the model needs a value for '%s', and leaves it unset\ngive one with %s %s=VALUE",
                unset->name, unset->is_state ? "-i" : "-p", unset->name);
    }
}

Config *config_copy(Arena *arena, const Config *config) {
    Config *copy = arena_copy(arena, config, 1, sizeof *config);
    for (KeyId key = 0; key < KEYS_WITH_MEMBERS; key++) {
        Group *group = &copy->groups[key];
        group->members.items =
            arena_copy(arena, group->members.items, group->members.count, sizeof(Member));
        group->members.capacity = group->members.count;
        group->index = (Map){0};
        for (size_t i = 0; i < group->members.count; i++)
            map_add(arena, &group->index, group->members.items[i].name, i);
    }
    return copy;
}

Setting *config_setting(Config *config, KeyId key, const char *member) {
    if (!member)
        return &config->settings[key];
    Member *found = config_member(config, key, member);
    return found ? &found->setting : NULL;
}
