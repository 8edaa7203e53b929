#include "problem/tables.h"

#include "base/numeric.h"
#include "base/spelling.h"
#include "config/prescan.h"
#include "io/number.h"
#include "io/table_file.h"
#include "language/declarations.h"
#include "problem/fields.h"
#include "problem/formulas.h"
#include "problem/series.h"

#include <stdio.h>

enum { FILE_NAME, X, Y, BETWEEN, OUTSIDE, UNIT, FIELDS };
static const char *const field_names[] = {"file", "x", "y", "between", "outside", "unit", NULL};
static const char *const between_names[] = {"linear", "hold", "cubic", NULL};
static const char *const outside_names[] = {"error", "hold", "repeat", NULL};
static const char *const unit_names[] = {"second", "minute", "hour", "day", NULL};
static const double unit_seconds[] = {1, 60, 3600, 86400};

static const Member *member_named(const Config *config, const char *name) {
    return config_member(config, KEY_TABLES, name);
}

void tables_declare(Equations *equations, const Config *config) {
    const Group *group = &config->groups[KEY_TABLES];
    for (size_t i = 0; i < group->members.count; i++) {
        const Member *member = &group->members.items[i];
        if (member->setting.value)
            equations_add_table(equations, member->name, member->setting.place);
    }
}

static void read_fields(Arena *arena, const Value *group, Value *field[FIELDS]) {
    if (group)
        fields_read(arena, group, "a table", field_names, field);
    for (int i = 0; i < FIELDS; i++)
        if (field[i] && i != X && i != Y)
            field_text(arena, "a table", field[i]);
}

static int choice_of(Arena *arena, const Value *field, const char *const *choices) {
    return field ? choice_require(arena, field->place, field->name, choices, field->text->text) : 0;
}

static Heading heading_of(Arena *arena, const Value *field, bool is_inherited) {
    if (field && field->kind != VALUE_TEXT && !is_inherited)
        refuse(arena, field->place,
               "with a file, a table's '%s' is a heading in quotes\nname a column, or leave out "
               "'file' and give both x and y as arrays",
               field->name);
    return field && field->kind == VALUE_TEXT ? (Heading){field->text->text, field->place}
                                              : (Heading){0};
}

static TableRows read_file(Arena *scratch, Inputs *inputs, Value *const field[FIELDS],
                           bool is_inherited) {
    Arena *arena = inputs->arena;
    const Value *file = field[FILE_NAME];
    const TableFormat format = {
        heading_of(arena, field[X], is_inherited), heading_of(arena, field[Y], is_inherited),
        is_inherited, field[UNIT] ? unit_seconds[choice_of(arena, field[UNIT], unit_names)] : 0};
    check_path(arena, file->text->text, file->place);
    if (inputs->limit < MAX_CSV_BYTES)
        inputs_allow(inputs, MAX_CSV_BYTES);
    const char *path = path_beside(arena, file->text->name, file->text->text);
    return table_file_read(scratch, input_read(inputs, path, file->place), &format);
}

// Returns whether any is a formula.
static bool prepare_numbers(Equations *equations, const Value *array) {
    bool has_formulas = false;
    for (size_t i = 0; array && i < value_count(array); i++) {
        prepare_number(equations, "each of a table's x and y", value_item(array, i), NULL);
        has_formulas |= value_item(array, i)->kind == VALUE_TEXT;
    }
    return has_formulas;
}

// Returns whether they hold formulas.
static bool prepare_arrays(Equations *equations, const Value *group, const Value *x,
                           const Value *y) {
    Arena *arena = equations->syntax.arena;
    if (!x || value_count(x) == 0 || x->kind == VALUE_TEXT)
        refuse(arena, group->place,
               "this table has no rows\ngive it file = \"data.csv\"; or x = [0, 1]; y = [5, 7];");
    if (y && value_count(y) != value_count(x))
        refuse(arena, y->place, "this table has %zu values of x, but %zu of y", value_count(x),
               value_count(y));
    const bool x_has_formulas = prepare_numbers(equations, x);
    return prepare_numbers(equations, y) || x_has_formulas;
}

// `constants` may be NULL if there are no formulas.
static TableRows read_arrays(Arena *arena, Expander *constants, const Value *x, const Value *y) {
    TableRows rows = {0};
    for (size_t i = 0; x && i < value_count(x); i++) {
        const double number = value_evaluate_finite(arena, constants, value_item(x, i));
        const char *objection = table_rows_object(arena, &rows, number);
        if (objection)
            refuse(arena, value_item(x, i)->place, "%s %s", NUMBER_TEXT(number), objection);
        PUSH(arena, rows.x, number);
        if (y)
            PUSH(arena, rows.y, value_evaluate_finite(arena, constants, value_item(y, i)));
    }
    return rows;
}

static void check_range(Arena *arena, const Table *table, Place place) {
    bool fits = isfinite(table->slack);
    for (size_t i = 0; table->cubics && i < table->pieces; i++)
        fits &= isfinite(table->cubics[i].b + table->cubics[i].c + table->cubics[i].d);
    if (!fits)
        refuse(arena, place, "the width or the slopes of the table '%s' overflow\nrescale it",
               table->name);
    if (table->outside == OUTSIDE_REPEAT && table->pieces == 0)
        refuse(arena, place, "the table '%s' has one x, and so no period to repeat", table->name);
}

static const Table *build(Arena *arena, const char *name, const Value *value,
                          Value *const field[FIELDS], TableRows rows) {
    const Between between = (Between)choice_of(arena, field[BETWEEN], between_names);
    const Outside outside = (Outside)choice_of(arena, field[OUTSIDE], outside_names);
    Table *table =
        table_create(arena, name, between, outside, rows.x.items, rows.y.items, rows.x.count);
    table->origin = value;
    check_range(arena, table, value->place);
    // Another file may well count from 0 in that unit; otherwise it may hold serial dates.
    if (field[UNIT] && !rows.has_dates && (value->kind == VALUE_GROUP || table->knots[0] != 0))
        warn(arena, field[UNIT]->name_place,
             "unit is ignored: the x of the table '%s' is numbers, not dates", name);
    return table;
}

void tables_prepare(Equations *equations, const Config *config, const char *name, Value *value) {
    Arena *arena = config->inputs->arena;
    const bool is_path = value->kind == VALUE_TEXT;
    if (value->table)
        return;
    if (!is_path && value->kind != VALUE_GROUP)
        refuse(arena, value->place, "tables.%s must be a file's name or a group\n%s", name,
               value->bare ? "'befint sweep' makes a run for each file"
                           : "write \"data.csv\", or { x = [0, 1]; y = [5, 7]; }");
    Value *field[FIELDS] = {0};
    read_fields(arena, is_path ? member_named(config, name)->last_group : value, field);
    if (is_path)
        field[FILE_NAME] = value;
    else if (!field[FILE_NAME] && prepare_arrays(equations, value, field[X], field[Y]))
        return;
    Arena *scratch = arena_child(arena);
    value->table = build(arena, name, value, field,
                         field[FILE_NAME] ? read_file(scratch, config->inputs, field, is_path)
                                          : read_arrays(scratch, NULL, field[X], field[Y]));
    arena_destroy(scratch);
}

// As with a parameter, one that a later layer brought was meant to replace another.
void tables_check_use(const Equations *equations, const Config *config) {
    Arena *arena = config->inputs->arena;
    for (size_t i = 0; i < equations->tables.count; i++) {
        const Symbol *symbol = equations->tables.items[i];
        if (!symbol->used && member_named(config, symbol->name)->first_layer > LAYER_FILE)
            refuse(arena, symbol->place, "unknown table '%s': the model does not use it\n%s",
                   symbol->name,
                   equations_suggest(equations, arena, symbol->name, 1U << SYMBOL_TABLE,
                                     "'befint check' lists the tables"));
        if (!symbol->used)
            warn(arena, symbol->place, "the table '%s' is never used", symbol->name);
    }
}

static const Value *value_of(const Equations *equations, const Config *config, size_t i) {
    return member_named(config, equations->tables.items[i]->name)->setting.value;
}

const Table **tables_of(Arena *arena, const Equations *equations, const Config *config) {
    const Table **tables = NEW(arena, const Table *, equations->tables.count);
    for (size_t i = 0; i < equations->tables.count; i++)
        tables[i] = value_of(equations, config, i)->table;
    return tables;
}

const bool *tables_evaluate(Arena *arena, const Table **tables, const Equations *equations,
                            const Config *config, const Formula *const *parameters) {
    bool *used = NEW(arena, bool, equations->parameters.count);
    Arena *scratch = arena_child(arena);
    Layout layout = {0};
    Expander constants;
    for (size_t i = 0; i < equations->tables.count; i++) {
        if (tables[i])
            continue;
        if (!layout.equations) {
            layout_begin(scratch, &layout, equations, tables);
            expander_create(scratch, &constants, &layout, NULL, NULL);
            constants.formulas = parameters;
            constants.structural = used;
        }
        const Value *value = value_of(equations, config, i);
        Value *field[FIELDS] = {0};
        read_fields(arena, value, field);
        tables[i] = build(arena, equations->tables.items[i]->name, value, field,
                          read_arrays(scratch, &constants, field[X], field[Y]));
    }
    arena_destroy(scratch);
    return used;
}

bool tables_are_those_of(const Table *const *tables, const Equations *equations,
                         const Config *config) {
    for (size_t i = 0; i < equations->tables.count; i++)
        if (tables[i]->origin != value_of(equations, config, i))
            return false;
    return true;
}

const char *tables_label(const Value *value, char *room, size_t size) {
    if (value->kind == VALUE_TEXT)
        return value->text->text;
    for (size_t i = 0; i < value->count; i++)
        if (choice_find(field_names, value->items[i].name) == FILE_NAME)
            return value->items[i].text->text;
    snprintf(room, size, "line %zu", place_locate(value->place).line);
    return room;
}
