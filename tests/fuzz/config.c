// A config file, as far as a run's first steps or a sweep's first run. It may open only files in
// the fuzzer's own folder.
#include "fuzz.h"
#include "study/sweep/prepare.h"

// These are opened while the text is parsed, so they must be ruled out before.
static bool could_include_a_path(const char *text) {
    return strpbrk(text, "/\\") && (strchr(text, '@') || strstr(text, "problem"));
}

static bool holds_a_path(const Value *value) {
    for (size_t i = 0; value && i < value->count; i++)
        if (holds_a_path(&value->items[i]))
            return true;
    return value && value->kind == VALUE_TEXT && strchr(value->text->text, '/');
}

// Tables are opened later, so equations beside them are free to divide.
static bool names_a_table_by_path(const Config *config) {
    const Group *tables = &config->groups[KEY_TABLES];
    const Value *sweep = config_value(config, KEY_SWEEP);
    for (size_t i = 0; i < tables->members.count; i++)
        if (holds_a_path(tables->members.items[i].setting.value))
            return true;
    return holds_a_path(sweep);
}

void fuzz(Inputs *inputs, const Source *source) {
    if (could_include_a_path(source->text))
        return;
    Config *config = config_parse(inputs, source, NULL, 0);
    if (strstr(source->text, "tables") && names_a_table_by_path(config))
        return;
    if (config_value(config, KEY_SWEEP))
        sweep_prepare(config, NULL, 0, NULL);
    else
        compare_first_steps(config);
}
