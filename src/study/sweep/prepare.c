#include "study/sweep/prepare.h"

#include "io/csv_reader.h"
#include "problem/solver_settings.h"
#include "study/sweep/adaptive_batch.h"
#include "study/sweep/fixed_batch.h"

#include <inttypes.h>

// A sweep of up to this many runs has every one checked beforehand. A larger one has each listed
// value checked, and this many runs spread evenly; any bad one left gets the status "invalid".
enum { RUNS_CHECKED = 4096 };

static bool has(const Map *names, const char *name) {
    return map_has(names, name, strlen(name));
}

// The headings that a parameter must leave to the sweep itself and to the axes of settings.
static Map reserved_headings(Arena *arena, const Axes *axes) {
    Map names = {0};
    map_include(arena, &names, "run");
    map_include(arena, &names, "status");
    for (size_t i = 0; i < axes->axes.count; i++)
        if (!axes->axes.items[i].member)
            map_include(arena, &names, keys[axes->axes.items[i].key].name);
    return names;
}

static void name_axes(Sweep *sweep) {
    Arena *arena = sweep->problem->arena;
    const Config *config = sweep->problem->config;
    const Place place =
        config->settings[config_value(config, KEY_COLUMNS) ? KEY_COLUMNS : KEY_EQUATIONS].place;
    Arena *scratch = arena_child(arena);
    const Map reserved = reserved_headings(scratch, &sweep->axes);
    Map columns = {0};
    for (size_t i = 0; i < sweep->compiled->columns.count; i++)
        map_include(scratch, &columns, sweep->compiled->columns.items[i].name);
    if (has(&columns, "run") || has(&columns, "status"))
        refuse(arena, place,
               "a sweep has columns 'run' and 'status' of its own\nrename the one in the model, or "
               "leave it out of output.columns");
    for (size_t i = 0; i < sweep->axes.axes.count; i++) {
        Axis *axis = &sweep->axes.axes.items[i];
        axis->heading = axis->key == KEY_PARAMETERS && !has(&reserved, axis->member) &&
                                !has(&columns, axis->member)
                            ? axis->member
                            : key_label(arena, axis->key, axis->member);
        if (has(&columns, axis->heading))
            refuse(arena, axis->place,
                   "'%s' would head two columns: this axis, and one from the model\nrename the one "
                   "in the model, or leave it out of output.columns",
                   axis->heading);
    }
    arena_destroy(scratch);
}

typedef struct {
    RunSelector selector;
    uint64_t run;
    bool suits_adaptive_lanes, suits_fixed_lanes;
    bool warned[METHOD_COUNT][CONTROL_COUNT];
} Inspection;

static void inspect(Inspection *inspection, uint64_t run) {
    selector_select(&inspection->selector, inspection->run = run);
    const Setup *setup = &inspection->selector.current->setup;
    bool *warned = &inspection->warned[setup->settings.method->id][setup->settings.control->id];
    if (!*warned)
        setup_warn(setup);
    *warned = true;
    inspection->suits_adaptive_lanes |= adaptive_batch_takes(setup);
    inspection->suits_fixed_lanes |= fixed_batch_takes(setup);
}

static void inspect_runs(void *context) {
    Inspection *inspection = context;
    const Axes *axes = &inspection->selector.sweep->axes;
    for (size_t i = 0; axes->runs > RUNS_CHECKED && i < axes->axes.count; i++) {
        const Axis *axis = &axes->axes.items[i];
        const bool is_series = axis->given && !axis->values,
                   follows_first_column = !axis->given && i > 0;
        const size_t skip = is_series ? size_max(axis->numbers.count - 1, 1) : 1;
        // Run 0 has the first value of every axis.
        for (size_t j = i > 0 ? skip : 0; !follows_first_column && j < axis->numbers.count;
             j += skip)
            inspect(inspection, j * axis->stride);
    }
    const uint64_t count = axes->runs < RUNS_CHECKED ? axes->runs : RUNS_CHECKED;
    for (uint64_t i = 0; i < count; i++)
        inspect(inspection, count > 1 ? i * (axes->runs - 1) / (count - 1) : 0);
}

static noreturn void blame_run(const Inspection *inspection, Error *error) {
    const RunSelector *selector = &inspection->selector;
    const Axes *axes = &selector->sweep->axes;
    Place cell = NOWHERE;
    for (size_t i = 0;
         error->status == STATUS_BAD_INPUT && i < axes->axes.count && axes->axes.items[i].cells;
         i++) {
        const Axis *axis = &axes->axes.items[i];
        cell = (Place){axis->place.source, axis->cells[axis_index(axis, inspection->run)]};
        if (error->place.source == cell.source && error->place.offset == cell.offset)
            csv_refuse(selector->arena, cell, axis->heading, error->message, error->hint);
    }
    if (error->status != STATUS_BAD_INPUT || inspection->run == 0)
        arena_raise(selector->arena, error);
    const char *row = cell.source ? arena_format(selector->arena, ", row %zu of %s",
                                                 place_locate(cell).line, cell.source->name)
                                  : "";
    refuse(selector->arena, error->place, "%s (in run %" PRIu64 "%s)\n%s", error->message,
           inspection->run + 1, row, error->hint);
}

// A bit for each choice that the key has in some run; `unset` where it is not given.
static unsigned choices_of(const Sweep *sweep, KeyId key, unsigned unset) {
    for (size_t i = 0; i < sweep->axes.axes.count; i++) {
        const Axis *axis = &sweep->axes.axes.items[i];
        unsigned choices = 0;
        for (size_t j = 0; axis->key == key && j < axis->numbers.count; j++)
            choices |= 1U << (int)axis->values[j]->formula.number;
        if (choices)
            return choices;
    }
    const Value *value = config_value(sweep->problem->config, key);
    return value ? 1U << (int)value->formula.number : unset;
}

static CompileOptions options_for_all_runs(const Sweep *sweep) {
    const unsigned verify = choices_of(sweep, KEY_VERIFY, 1U << VERIFY_AUTO);
    return (CompileOptions){
        .needs = {choices_of(sweep, KEY_METHOD, 1U << METHOD_AUTO | 1U << METHOD_BE_FILTER),
                  choices_of(sweep, KEY_LINEAR_SOLVER, 0) >> LINEAR_UNROLLED & 1, .guards = true},
        .interpreted = choices_of(sweep, KEY_CODE, 0) == 1U << CODE_INTERPRETED,
        .may_check = verify >> VERIFY_AUTO & 1,
        .must_check =
            verify >> VERIFY_ALWAYS & 1 || config_value(sweep->problem->config, KEY_ACCURACY)};
}

Sweep *sweep_prepare(Config *config, const Override *overrides, size_t count,
                     const Source *points) {
    Arena *arena = config->inputs->arena;
    Sweep *sweep = NEW(arena, Sweep, 1);
    sweep->problem = axes_read(&sweep->axes, config, overrides, count, points);
    axes_count(&sweep->axes, sweep->problem);
    sweep->options = options_for_all_runs(sweep);

    Cursor first;
    cursor_create(arena, &first, &sweep->axes, config);
    cursor_seek(&first, 0);
    sweep->compiled = compile(arena, sweep->problem, first.config, sweep->options);
    name_axes(sweep);

    Inspection inspection = {0};
    Arena *scratch = arena_child(arena);
    selector_create(scratch, &inspection.selector, sweep);
    Error error;
    if (!arena_try(scratch, inspect_runs, &inspection, &error))
        blame_run(&inspection, &error);
    sweep->suits_adaptive_lanes = inspection.suits_adaptive_lanes && sweep->axes.runs > 1;
    sweep->suits_fixed_lanes = inspection.suits_fixed_lanes;
    arena_destroy(scratch);
    return sweep;
}

void sweep_use_lanes(Sweep *sweep, Isa isa) {
    const SolverCode *code = sweep->compiled->solver_code;
    if (sweep->suits_adaptive_lanes)
        sweep->adaptive_lanes = adaptive_lanes_create(code, isa);
    if (sweep->suits_fixed_lanes)
        sweep->fixed_lanes = fixed_lanes_create(code, isa, sweep->options.interpreted);
}
