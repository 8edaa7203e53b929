#include "problem/points.h"

#include "base/spelling.h"
#include "io/csv_reader.h"
#include "language/notation.h"

#include <ctype.h>

static bool is_parameter(const Config *config, const char *name) {
    return config_member(config, KEY_PARAMETERS, name);
}

// "solver.step" is the setting even where a parameter is called step.
static bool find_setting(const char *heading, KeyId *key, const char **member) {
    return override_find_key(strncmp(heading, "solver.", 7) == 0 ? heading + 7 : heading, key,
                             member) &&
           key_can_vary(*key) && (*member || !key_needs_member(*key));
}

// What a heading may name.
typedef struct {
    const Config *config;
    Map words; // of the equations, which have not been parsed yet
} Vocabulary;

static Map words_of(Arena *arena, const Value *lines) {
    Map words = {0};
    for (size_t i = 0; lines && i < value_count(lines) && value_item(lines, i)->kind == VALUE_TEXT;
         i++) {
        for (const char *text = value_item(lines, i)->text->text; *text;) {
            const size_t length = name_length(text);
            if (length > 0 && !map_has(&words, text, length))
                map_add(arena, &words, arena_text(arena, text, length), 0);
            text += length > 0 ? length : *text == '#' ? strcspn(text, "\n") : 1;
        }
    }
    return words;
}

// A parameter may get its only values from the points, as it may from -p.
static bool is_free_name(const Vocabulary *vocabulary, const char *name) {
    return map_has(&vocabulary->words, name, strlen(name)) &&
           !config_member(vocabulary->config, KEY_INITIAL, name);
}

static bool is_heading(const void *context, const char *text) {
    const Vocabulary *vocabulary = context;
    return is_parameter(vocabulary->config, text) || is_free_name(vocabulary, text) ||
           find_setting(text, &(KeyId){0}, &(const char *){0});
}

static noreturn void refuse_heading(const Config *config, const char *heading, Place place,
                                    size_t column) {
    Arena *arena = config->inputs->arena;
    if (!*heading)
        refuse(arena, place,
               "column %zu has no heading\nif it holds row numbers, save the file without them",
               column + 1);
    if (is_numeric(heading))
        refuse(arena, place,
               "the file has no header line\nits first line names the columns, such as "
               "r,initial.x,step");
    Suggestion suggestion = {.typed = heading};
    for (size_t i = 0; i < config->groups[KEY_PARAMETERS].members.count; i++)
        suggestion_offer(&suggestion, config->groups[KEY_PARAMETERS].members.items[i].name);
    for (KeyId key = 0; key < KEY_COUNT; key++)
        if (key_can_vary(key) && !key_needs_member(key))
            suggestion_offer(&suggestion, keys[key].name);
    if (config_member(config, KEY_INITIAL, heading))
        suggestion.best = key_label(arena, KEY_INITIAL, heading);
    refuse(arena, place, "unknown heading '%.60s' of column %zu\n%s", heading, column + 1,
           suggestion_hint(
               arena, &suggestion,
               "a heading is a parameter's name, initial.NAME, or a setting such as step"));
}

static Axis read_heading(const Vocabulary *vocabulary, const CsvReader *reader, size_t column) {
    const Config *config = vocabulary->config;
    Arena *arena = config->inputs->arena;
    const char *heading = row_text(&reader->header, column);
    Axis axis = {.place = csv_place(reader, &reader->header, column),
                 .layer = LAYER_COMMAND_LINE,
                 .heading = heading};
    const bool is_setting = find_setting(heading, &axis.key, &axis.member);
    if (is_setting && is_parameter(config, heading))
        refuse(arena, axis.place,
               "the heading '%s' is ambiguous: it names a parameter and a setting\nwrite "
               "parameters.%s or solver.%s",
               heading, heading, heading);
    if (!is_heading(vocabulary, heading))
        refuse_heading(config, heading, axis.place, column);
    if (!is_setting) {
        axis.key = KEY_PARAMETERS;
        axis.member = heading;
    }
    return axis;
}

// A spreadsheet turns some numbers into dates, and shows negative ones as (5). Both would pass
// for formulas, with other values.
static bool is_spreadsheet_artefact(const char *text) {
    size_t separators = 0;
    for (const char *c = text; *c; c++)
        separators += *c == '-' || *c == '/';
    const bool date =
        isdigit((unsigned char)text[0]) && separators == 2 && !text[strspn(text, "0123456789-/")];
    return date ||
           (text[0] == '(' && strcmp(text + 1 + strspn(text + 1, "0123456789.,"), ")") == 0);
}

typedef struct {
    Numbers numbers;
    LIST(uint32_t) cells;
    LIST(Value *) values; // filled only as far as the last cell that is not a number
} ColumnData;

static void read_cell(CsvReader *reader, size_t column, const Axis *axis, ColumnData *data) {
    Arena *arena = reader->arena;
    const char *text = row_text(&reader->row, column);
    const Place place = csv_place(reader, &reader->row, column);
    if (!*text)
        csv_refuse(arena, place, axis->heading, "the cell is empty", "");
    if (is_spreadsheet_artefact(text))
        csv_refuse(arena, place, axis->heading,
                   "this looks like a date or an accountant's minus, not a number",
                   "format the column as plain numbers");
    double number = 0;
    if (keys[axis->key].type == TYPE_CHOICE || axis->key == KEY_TABLES ||
        !csv_cell_number(reader, column, &number) || isinf(number)) {
        Source *cell = NEW(arena, Source, 1);
        *cell = (Source){reader->source->name, arena_text(arena, text, strlen(text)), strlen(text),
                         reader->source, .parent_offset = place.offset};
        Value *value = NEW(arena, Value, 1);
        *value = (Value){VALUE_TEXT, .place = place, .text = cell};
        while (data->values.count < data->numbers.count)
            PUSH(arena, data->values, NULL);
        PUSH(arena, data->values, value);
    }
    PUSH(arena, data->numbers, number);
    PUSH(arena, data->cells, (uint32_t)place.offset);
}

void points_read(Axes *axes, Config *config, const Source *points) {
    Arena *arena = config->inputs->arena;
    const Vocabulary vocabulary = {config, words_of(arena, config_value(config, KEY_EQUATIONS))};
    CsvReader reader;
    csv_open(arena, &reader, points, is_heading, &vocabulary);
    const size_t width = reader.header.cells.count;
    Map seen = {0};
    for (size_t i = 0; i < width; i++) {
        const Axis axis = read_heading(&vocabulary, &reader, i);
        const char *label = key_label(arena, axis.key, axis.member);
        if (map_has(&seen, label, strlen(label)))
            refuse(arena, axis.place, "two columns give %s", label);
        map_add(arena, &seen, label, i);
        PUSH(arena, axes->axes, axis);
    }

    ColumnData *columns = NEW(arena, ColumnData, width);
    while (csv_next(&reader))
        for (size_t i = 0; i < width; i++)
            read_cell(&reader, i, &axes->axes.items[i], &columns[i]);
    if (columns[0].numbers.count == 0)
        refuse(arena, axes->axes.items[0].place, "there are no points below the header");
    for (size_t i = 0; i < width; i++) {
        ColumnData *data = &columns[i];
        while (data->values.count > 0 && data->values.count < data->numbers.count)
            PUSH(arena, data->values, NULL);
        axes->axes.items[i].numbers = series_listed(data->numbers.items, data->numbers.count);
        axes->axes.items[i].values = data->values.items;
        axes->axes.items[i].cells = data->cells.items;
    }
}

typedef struct {
    Problem *problem;
    const Axis *axis;
    size_t row;
} Preparing;

static void prepare_cells(void *context) {
    Preparing *p = context;
    for (p->row = 0; p->row < p->axis->numbers.count; p->row++)
        if (p->axis->values[p->row])
            problem_prepare(p->problem, p->axis->key, axis_member(p->axis),
                            p->axis->values[p->row]);
}

void points_prepare(Problem *problem, const Axis *axis) {
    Preparing preparing = {problem, axis, 0};
    Error error;
    if (!axis->values || arena_try(problem->arena, prepare_cells, &preparing, &error))
        return;
    if (error.status != STATUS_BAD_INPUT || axis->key == KEY_TABLES)
        arena_raise(problem->arena, &error);
    const Value *cell = axis->values[preparing.row];
    if (keys[axis->key].type == TYPE_CHOICE)
        csv_refuse(problem->arena, cell->place, axis->heading, error.message, error.hint);
    const char *text = cell->text->text;
    const Suffixed suffixed = suffixed_read(problem->arena, text);
    // A parameter called k may make 2k a product, and the error's own hint then offers both.
    csv_refuse(problem->arena, cell->place, axis->heading,
               arena_format(problem->arena, "'%.40s' is not a number (%s)", text, error.message),
               suffixed.advice
                   ? error.hint
                   : "write plain numbers, without units, spaces or separators of thousands");
}
