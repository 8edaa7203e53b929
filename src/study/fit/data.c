#include "study/fit/data.h"

#include "io/csv_reader.h"
#include "io/number.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

typedef enum { ROLE_NONE, ROLE_TIME, ROLE_OBSERVED, ROLE_DEVIATION, ROLE_CONDITION } Role;

typedef struct {
    Role role;
    const char *name; // as the model spells it
    ModelInput input;
    size_t index;     // among the observed, or the conditions
    size_t deviation; // for an observed one: its sd. column, or NOT_FOUND
} Heading;

typedef struct {
    Arena *arena;
    Data *data;
    CsvReader csv;
    Heading *headings;
    size_t width, time;
    Map experiments; // by their conditions as text
    double *conditions;
} Reader;

static bool names_time(const char *text, bool any_case) {
    int (*const compare)(const char *, const char *) = any_case ? strcasecmp : strcmp;
    return compare(text, "t") == 0 || compare(text, "time") == 0;
}

static Heading match_heading(const Problem *problem, const char *text, bool any_case) {
    Heading heading = {.deviation = NOT_FOUND};
    if (strncasecmp(text, "sd.", 3) == 0) {
        heading.name = variable_named(problem, text + 3, any_case);
        heading.role = heading.name ? ROLE_DEVIATION : ROLE_NONE;
    } else if ((heading.name = variable_named(problem, text, any_case))) {
        heading.role = ROLE_OBSERVED;
    } else if (input_named(problem, text, any_case, &heading.input)) {
        heading.role = ROLE_CONDITION;
        heading.name = heading.input.label;
    } else if (names_time(text, any_case)) {
        heading.role = ROLE_TIME;
    }
    // A heading 'Km' could mean the state 'KM' or the parameter 'km', so it is taken as neither.
    if (any_case && heading.role == ROLE_OBSERVED &&
        input_named(problem, text, true, &heading.input))
        heading.role = ROLE_NONE;
    return heading;
}

static Heading read_heading(const Problem *problem, const char *text) {
    const Heading exact = match_heading(problem, text, false);
    return exact.role ? exact : match_heading(problem, text, true);
}

static bool is_heading(const void *problem, const char *text) {
    return read_heading(problem, text).role != ROLE_NONE;
}

static const char *heading_text(const Reader *r, size_t column) {
    return row_text(&r->csv.header, column);
}
static Place heading_place(const Reader *r, size_t column) {
    return csv_place(&r->csv, &r->csv.header, column);
}

static size_t find_column(const Reader *r, Role role, const char *name) {
    for (size_t i = 0; i < r->width; i++)
        if (r->headings[i].role == role && (!name || strcmp(r->headings[i].name, name) == 0))
            return i;
    return NOT_FOUND;
}

static void add_column(Reader *r, size_t column) {
    Heading *heading = &r->headings[column];
    const Place place = heading_place(r, column);
    if (find_column(r, heading->role, heading->name) != column &&
        heading->role != ROLE_OBSERVED) // replicates may stand side by side
        refuse(r->arena, place, "two columns give %s%s",
               heading->role == ROLE_DEVIATION ? "the deviations of " : "",
               heading->name ? heading->name : "the time");
    if (heading->role == ROLE_CONDITION) {
        heading->index = r->data->conditions.count;
        heading->input.place = place;
        PUSH(r->arena, r->data->conditions, heading->input);
    } else if (heading->role == ROLE_OBSERVED) {
        Source *text = NEW(r->arena, Source, 1);
        *text = (Source){.text = heading->name, .length = strlen(heading->name)};
        heading->index = r->data->observed.count;
        heading->deviation = find_column(r, ROLE_DEVIATION, heading->name);
        r->data->has_deviations |= heading->deviation != NOT_FOUND;
        PUSH(r->arena, r->data->observed, (Value){VALUE_TEXT, .place = place, .text = text});
    }
}

static void find_time(Reader *r) {
    r->time = find_column(r, ROLE_TIME, NULL);
    if (r->time != NOT_FOUND)
        return;
    if (r->headings[0].role != ROLE_NONE && !names_time(heading_text(r, 0), true))
        warn(r->arena, heading_place(r, 0),
             "the first column is taken as the time, though '%.40s' is a name in the model\nhead "
             "the column of times with t",
             heading_text(r, 0));
    r->time = 0;
    r->headings[0] = (Heading){.role = ROLE_TIME};
}

static void read_header(Reader *r, const Problem *problem) {
    for (size_t i = 0; i < r->width; i++)
        r->headings[i] = read_heading(problem, heading_text(r, i));
    find_time(r);
    Text ignored = {0};
    size_t first_ignored = 0;
    for (size_t i = 0; i < r->width; i++) {
        const Heading *heading = &r->headings[i];
        if (heading->role && (heading->role != ROLE_DEVIATION ||
                              find_column(r, ROLE_OBSERVED, heading->name) != NOT_FOUND)) {
            add_column(r, i);
            continue;
        }
        first_ignored = ignored.count ? first_ignored : i;
        text_add(
            r->arena, &ignored,
            arena_format(r->arena, "%s'%.40s'", ignored.count ? ", " : "", heading_text(r, i)));
    }
    const char *hint = "a heading is t, a state, a helper, sd.NAME, a parameter or initial.NAME";
    if (ignored.count)
        hint = equations_suggest(problem->equations, r->arena, heading_text(r, first_ignored),
                                 1U << SYMBOL_VARIABLE | 1U << SYMBOL_PARAMETER, hint);
    if (r->data->observed.count == 0)
        refuse(r->arena, heading_place(r, first_ignored),
               "the data has no observations: no column beside the time is a state or a helper\n%s",
               hint);
    if (ignored.count)
        warn(r->arena, heading_place(r, first_ignored), "these columns are ignored: %.400s\n%s",
             ignored.items, hint);
    for (size_t i = 0; r->data->has_deviations && i < r->width; i++)
        if (r->headings[i].role == ROLE_OBSERVED && r->headings[i].deviation == NOT_FOUND)
            warn(r->arena, heading_place(r, i),
                 "'%s' has no deviations, though others do, so they are taken as 1\nadd the column "
                 "sd.%s",
                 r->headings[i].name, r->headings[i].name);
}

static noreturn void refuse_cell(const Reader *r, size_t column, const char *message,
                                 const char *hint) {
    csv_refuse(r->arena, csv_place(&r->csv, &r->csv.row, column), heading_text(r, column), message,
               hint);
}

// NaN if it is missing.
static double read_cell(Reader *r, size_t column) {
    static const char *const missing[] = {"", "NA", "NaN", "N/A", "#N/A"};
    const char *text = row_text(&r->csv.row, column);
    for (size_t i = 0; i < COUNT_OF(missing); i++)
        if (strcasecmp(text, missing[i]) == 0)
            return NAN;
    double number;
    if (!csv_cell_number(&r->csv, column, &number) || !isfinite(number))
        refuse_cell(r, column, arena_format(r->arena, "'%.40s' is not a finite number", text),
                    "write plain numbers, without units, and leave a missing one empty");
    return number;
}

static size_t read_experiment(Reader *r) {
    Data *data = r->data;
    Text key = {0};
    text_add(r->arena, &key, "");
    for (size_t i = 0; i < r->width; i++) {
        if (r->headings[i].role != ROLE_CONDITION)
            continue;
        const double number = r->conditions[r->headings[i].index] = read_cell(r, i);
        if (isnan(number))
            refuse_cell(r, i, "the cell is empty",
                        "this column tells the experiment, so each row needs its value");
        text_add(r->arena, &key, NUMBER_TEXT(number + 0.0)); // which makes -0 into 0
        text_add(r->arena, &key, ",");
    }
    const size_t known = map_find(&r->experiments, key.items, key.count);
    if (known != NOT_FOUND) {
        arena_release(key.items);
        return known;
    }
    map_add(r->arena, &r->experiments, key.items, data->experiments.count);
    PUSH(r->arena, data->experiments,
         (Experiment){.conditions = arena_copy(r->arena, r->conditions, data->conditions.count,
                                               sizeof(double))});
    return data->experiments.count - 1;
}

static void read_row(Reader *r) {
    size_t experiment = NOT_FOUND;
    for (size_t i = 0; i < r->width; i++) {
        const Heading *heading = &r->headings[i];
        const double value = heading->role == ROLE_OBSERVED ? read_cell(r, i) : NAN;
        if (isnan(value))
            continue;
        const double t = read_cell(r, r->time), deviation = heading->deviation == NOT_FOUND
                                                                ? 1
                                                                : read_cell(r, heading->deviation);
        if (isnan(t))
            refuse_cell(r, r->time, "the time is missing", "");
        if (!(deviation > 0))
            refuse_cell(r, heading->deviation, "a standard deviation must be positive",
                        "to leave an observation out, empty its own cell");
        experiment = experiment == NOT_FOUND ? read_experiment(r) : experiment;
        r->data->experiments.items[experiment].count++;
        PUSH(r->arena, r->data->observations,
             (Observation){t, value, deviation, heading->index, experiment,
                           csv_place(&r->csv, &r->csv.row, r->time)});
    }
}

static int in_order_of_use(const void *first, const void *second) {
    const Observation *a = first, *b = second;
    if (a->experiment != b->experiment)
        return a->experiment < b->experiment ? -1 : 1;
    if (a->t != b->t)
        return a->t < b->t ? -1 : 1;
    if (a->place.offset != b->place.offset)
        return a->place.offset < b->place.offset ? -1 : 1;
    return (a->observed > b->observed) - (a->observed < b->observed);
}

Data *data_read(const Problem *problem, const Source *source) {
    Arena *arena = problem->arena;
    Data *data = NEW(arena, Data, 1);
    Reader r = {.arena = arena, .data = data};
    csv_open(arena, &r.csv, source, is_heading, problem);
    r.width = r.csv.header.cells.count;
    r.headings = NEW(arena, Heading, r.width);
    r.conditions = NEW(arena, double, r.width);
    read_header(&r, problem);
    while (csv_next(&r.csv))
        read_row(&r);
    if (data->observations.count == 0)
        refuse(arena, heading_place(&r, 0), "the data has no observations below its header");
    qsort(data->observations.items, data->observations.count, sizeof(Observation), in_order_of_use);
    for (Experiment *e = data->experiments.items + 1;
         e < data->experiments.items + data->experiments.count; e++)
        e->first = e[-1].first + e[-1].count;
    return data;
}
