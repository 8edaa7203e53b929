#include "study/fit/save.h"

#include "base/spelling.h"
#include "io/number.h"
#include "problem/solver_settings.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    Stream *out;
    const char *folder; // of the new file, in full; or NULL
} Writer;

static const char *full_path(Arena *arena, const char *path) {
    char *full = realpath(path, NULL);
    if (full)
        arena_defer(arena, free, full);
    return full;
}

static void write_string(Stream *out, const char *text) {
    stream_text(out, "\"");
    for (; *text; text++) {
        stream_text(out, *text == '"' || *text == '\\' ? "\\" : "");
        stream_write(out, text, 1);
    }
    stream_text(out, "\"");
}

static void write_value(Stream *out, const Value *value);

static void write_setting(Stream *out, const char *lead, const char *name, const Value *value,
                          const char *end) {
    stream_text(out, lead);
    stream_text(out, name);
    stream_text(out, " = ");
    write_value(out, value);
    stream_text(out, end);
}

static void write_value(Stream *out, const Value *value) {
    switch (value->kind) {
    case VALUE_NUMBER: stream_text(out, NUMBER_TEXT(value->formula.number)); break;
    case VALUE_BOOLEAN: stream_text(out, value->formula.number != 0 ? "true" : "false"); break;
    case VALUE_TEXT: write_string(out, value->text->text); break;
    case VALUE_GROUP:
        stream_text(out, "{");
        for (size_t i = 0; i < value->count; i++)
            write_setting(out, " ", value->items[i].name, &value->items[i], ";");
        stream_text(out, " }");
        break;
    case VALUE_LIST: {
        const bool is_nested = value->count > 0 && value->items[0].kind >= VALUE_LIST;
        stream_text(out, is_nested ? "(\n  " : "[");
        for (size_t i = 0; i < value->count; i++) {
            stream_text(out, i == 0 ? "" : is_nested ? ",\n  " : ", ");
            write_value(out, &value->items[i]);
        }
        stream_text(out, is_nested ? "\n)" : "]");
    }
    }
}

// A file in or below the new config's folder keeps a relative name, so that the two can move.
static void write_file_field(const Writer *w, const Source *name) {
    const char *path = path_beside(w->arena, name->name, name->text),
               *full = full_path(w->arena, path);
    const size_t length = w->folder ? strlen(w->folder) : 0;
    const bool is_below =
        full && w->folder && strncmp(full, w->folder, length) == 0 && full[length] == '/';
    stream_text(w->out, " file = ");
    write_string(w->out, is_below ? full + length + 1 : full ? full : path);
    stream_text(w->out, ";");
}

static void write_table(const Writer *w, const Member *member) {
    const Value *value = member->setting.value;
    const bool is_path = value->kind == VALUE_TEXT;
    const Value *group = is_path ? member->last_group : value;
    stream_text(w->out, "  ");
    stream_text(w->out, member->name);
    stream_text(w->out, " = {");
    if (is_path)
        write_file_field(w, value->text);
    for (size_t i = 0; group && i < group->count; i++) {
        const Value *field = &group->items[i];
        const bool is_file = same_choice(field->name, "file");
        if (is_file && !is_path)
            write_file_field(w, field->text);
        else if (!is_file && (!is_path || field->kind == VALUE_TEXT))
            write_setting(w->out, " ", field->name, field, ";");
    }
    stream_text(w->out, " };\n");
}

static void write_member(const Writer *w, KeyId key, const Member *member) {
    if (key == KEY_TABLES)
        write_table(w, member);
    else
        write_setting(w->out, "  ", member->name, member->setting.value, ";\n");
}

// If `initial` sets both u and u[1], the later layer wins. The saved file is a single layer, in
// which the later line wins, so the members are written in the order of their layers.
static void write_group(const Writer *w, const Config *config, KeyId key) {
    const Group *group = &config->groups[key];
    if (group->members.count == 0)
        return;
    stream_format(w->out, "%s = {\n", keys[key].name);
    for (int layer = 0; layer <= LAYER_FIT; layer++)
        for (const Member *m = group->members.items, *end = m + group->members.count; m < end; m++)
            if (m->setting.value && m->setting.layer == layer)
                write_member(w, key, m);
    stream_text(w->out, "};\n");
}

// With both tol and rtol set, the later layer picks the control. A single file must name it.
static void write_control(const Writer *w, const Config *config) {
    if (config_value(config, KEY_TOL) && !config_value(config, KEY_CONTROL))
        stream_format(w->out, "%s = \"%s\";\n", keys[KEY_CONTROL].name,
                      control_names[choose_method(w->arena, config).control->id]);
}

static void write_output(Stream *out, const Config *config) {
    bool is_open = false;
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        if (keys[key].scope != SCOPE_OUTPUT || !config_value(config, key))
            continue;
        write_setting(out, is_open ? " " : "output = { ", strchr(keys[key].name, '.') + 1,
                      config_value(config, key), ";");
        is_open = true;
    }
    stream_text(out, is_open ? " };\n" : "");
}

static Config *fitted_config(const Fit *fit, const double *values) {
    const Data *data = fit->data;
    Config *config = config_copy(fit->arena, fit->given);
    for (size_t j = 0; j < fit->free.count; j++)
        input_claim(fit->arena, config, &fit->free.items[j].input, values[j]);
    for (size_t i = 0; i < data->conditions.count; i++)
        input_claim(fit->arena, config, &data->conditions.items[i],
                    data->experiments.items->conditions[i]);
    if (!config_value(config, KEY_T_END)) {
        double *t_end = input_claim(fit->arena, config, &(ModelInput){.key = KEY_T_END}, -INFINITY);
        for (size_t i = 0; i < data->observations.count; i++)
            *t_end = larger(*t_end, data->observations.items[i].t);
    }
    return config;
}

void fit_save(const Fit *fit, const double *values, const char *path, Stream *out) {
    const Config *config = fitted_config(fit, values);
    const Writer w = {fit->arena, out, full_path(fit->arena, path_beside(fit->arena, path, "."))};
    stream_text(out, "# Fitted by befint:");
    for (size_t j = 0; j < fit->free.count; j++) {
        stream_text(out, j ? ", " : " ");
        stream_text(out, fit->free.items[j].input.label);
    }
    stream_text(out,
                fit->data->experiments.count > 1 ? ". It runs the first experiment.\n" : ".\n");
    for (KeyId key = KEYS_WITH_MEMBERS; key < KEY_COUNT; key++)
        if (key != KEY_PROBLEM && keys[key].scope != SCOPE_OUTPUT && config_value(config, key))
            write_setting(out, "", keys[key].name, config_value(config, key), ";\n");
    write_control(&w, config);
    for (KeyId key = 0; key < KEYS_WITH_MEMBERS; key++)
        write_group(&w, config, key);
    write_output(out, config);
}
