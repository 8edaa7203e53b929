// The layers of settings, merged: the problem, then the file, then the command line.
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "config/override.h"
#include "import/import.h"

typedef struct {
    Value *value; // NULL if it is not set
    int layer;
    Place place; // of its key
} Setting;

typedef struct {
    const char *name;
    Setting setting;
    int first_layer;         // the one that introduced it
    const Value *last_group; // of a table: a file that replaces it keeps its other keys
} Member;

typedef struct {
    LIST(Member) members;
    Map index;
} Group;

// Problems take the layers below these.
enum { LAYER_FILE = 100, LAYER_SWEEP, LAYER_COMMAND_LINE };

typedef struct {
    Inputs *inputs;
    const Source *file;
    // A key with members has here the last value that touched it, and the members in its group.
    Setting settings[KEY_COUNT];
    Group groups[KEYS_WITH_MEMBERS];
    UnsetList unset; // by an imported model
} Config;

// `file` is a path, "-", or a built-in problem's name. The overrides only decide which problem is
// loaded; config_override applies them.
Config *config_load(Inputs *inputs, const char *file, const Override *overrides, size_t count);
Config *config_parse(Inputs *inputs, const Source *file, const Override *overrides, size_t count);
void config_override(Config *config, const Override *override, int layer);
// Refuses a value that an imported model leaves unset, unless a later layer has given it.
void config_require_unset(const Config *config);

// A copy whose settings and members can be changed without touching the original.
Config *config_copy(Arena *arena, const Config *config);
// NULL for a member that has never been set.
Member *config_member(const Config *config, KeyId key, const char *name);
// Where a key, or one member of it, is kept. NULL for a member that has never been set.
Setting *config_setting(Config *config, KeyId key, const char *member);

static inline const Value *config_value(const Config *config, KeyId key) {
    return config->settings[key].value;
}

// The place to blame for something that the file lacks.
static inline Place config_end(const Config *config) {
    return (Place){config->file, config->file->length - (config->file->length > 0)};
}

#endif
