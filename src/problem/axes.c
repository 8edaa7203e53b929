#include "problem/axes.h"

#include "problem/points.h"
#include "problem/tables.h"

#define MAX_RUNS 1e12

// A set of keys and members of keys. A whole key covers all of its members.
typedef struct {
    bool whole[KEY_COUNT];
    Map members[KEYS_WITH_MEMBERS];
} KeySet;

static void key_set_add(Arena *arena, KeySet *set, KeyId key, const char *member) {
    if (member)
        map_include(arena, &set->members[key], member);
    else
        set->whole[key] = true;
}

static bool key_set_covers(const KeySet *set, KeyId key, const char *member) {
    return set->whole[key] || (member && map_has(&set->members[key], member, strlen(member)));
}

static void drop_axes(Axes *axes, const KeySet *replaced) {
    size_t kept = 0;
    for (size_t i = 0; i < axes->axes.count; i++)
        if (!key_set_covers(replaced, axes->axes.items[i].key, axes->axes.items[i].member))
            axes->axes.items[kept++] = axes->axes.items[i];
    axes->axes.count = kept;
}

static void add_axis(Arena *arena, Axes *axes, const Override *override, int layer) {
    if (!key_can_vary(override->key))
        refuse(arena, override->place,
               "%s cannot be an axis: it could change the columns\naxes are parameters, tables, "
               "initial values, t_start, t_end and the solver's settings",
               keys[override->key].name);
    if (key_needs_member(override->key) && !override->member)
        refuse(arena, override->place, "name what is to vary\nwrite %s = { name = [1, 2, 3]; };",
               keys[override->key].name);
    if (value_count(override->value) == 0)
        refuse(arena, override->value->place, "this axis has no values");
    PUSH(arena, axes->axes,
         (Axis){override->key, override->member, override->place, layer, .given = override->value});
}

static void read_group(Arena *arena, Axes *axes, const Value *group) {
    if (group->kind != VALUE_GROUP)
        refuse(arena, group->place,
               "sweep must be a group of axes\nwrite sweep = { parameters = { r = [10, 20]; }; };");
    for (size_t i = 0; i < group->count; i++) {
        Value *entry = &group->items[i];
        const KeyId key = key_find(entry->name, strlen(entry->name));
        if (strcmp(entry->name, "output") == 0)
            refuse(arena, entry->name_place,
                   "output cannot be an axis\nmove it out of the sweep group");
        if (key == KEY_COUNT)
            key_refuse_unknown(
                arena, entry->name_place, entry->name,
                arena_format(arena,
                             "a parameter's axis reads sweep = { parameters = { %.60s = ...; }; };",
                             entry->name));
        if (key >= KEYS_WITH_MEMBERS || entry->kind != VALUE_GROUP)
            add_axis(arena, axes, &(Override){key, NULL, entry->name_place, entry}, LAYER_SWEEP);
        else
            for (size_t j = 0; j < entry->count; j++)
                add_axis(arena, axes,
                         &(Override){key, entry->items[j].name, entry->items[j].name_place,
                                     &entry->items[j]},
                         LAYER_SWEEP);
    }
}

// Brackets make one array value. A key that takes a list anyway is never an axis.
static bool is_axis(const Override *override) {
    const Value *value = override->value;
    if (!value || keys[override->key].scope > SCOPE_SOLVER ||
        keys[override->key].type == TYPE_NAMES || override->key == KEY_EVENTS ||
        override->key == KEY_EQUATIONS)
        return false;
    return value->bare || value_is_series(value);
}

// The first value stands in for the axis while the problem is read. A series has no number yet.
static void apply_first_value(Config *config, const Axis *axis) {
    Arena *arena = config->inputs->arena;
    const Setting *present = config_setting(config, axis->key, axis_member(axis));
    Value *first = axis->given               ? value_item(axis->given, 0)
                   : axis->key == KEY_TABLES ? axis->values[0]
                                             : NULL;
    if (!first || value_is_series(first)) {
        first = NEW(arena, Value, 1);
        *first = (Value){VALUE_NUMBER, .place = axis->place, .formula.number = NAN};
        if (keys[axis->key].type == TYPE_CHOICE)
            first = value_of_choice(arena, axis->key, 0);
        else if (axis->key == KEY_PARAMETERS && axis->given && present && present->value)
            first = present->value;
    }
    config_override(config, &(Override){axis->key, axis->member, axis->place, first}, axis->layer);
}

static void prepare_values(Problem *problem, Axis *axis) {
    if (!axis->given) {
        points_prepare(problem, axis);
    } else if (value_is_series(axis->given) && keys[axis->key].type != TYPE_CHOICE) {
        series_prepare(problem->equations, axis->given);
    } else {
        axis->numbers.count = value_count(axis->given);
        axis->values = NEW(problem->arena, Value *, axis->numbers.count);
        for (size_t i = 0; i < axis->numbers.count; i++) {
            axis->values[i] = value_item(axis->given, i);
            problem_prepare(problem, axis->key, axis_member(axis), axis->values[i]);
        }
    }
}

// An override replaces the axes before it. One that is replaced must still be sound.
static void add_overrides(Arena *arena, Axes *axes, const Override *overrides, size_t count) {
    KeySet later = {0};
    bool *replaced = NEW(arena, bool, count);
    for (size_t i = count; i-- > 0;) {
        replaced[i] = key_set_covers(&later, overrides[i].key, overrides[i].member);
        key_set_add(arena, &later, overrides[i].key, overrides[i].member);
    }
    drop_axes(axes, &later);
    for (size_t i = 0; i < count; i++) {
        if (!is_axis(&overrides[i]))
            continue;
        add_axis(arena, axes, &overrides[i], LAYER_COMMAND_LINE);
        axes->axes.count -= replaced[i];
    }
}

static bool gives_value_to(const Override *override, const Axis *axis) {
    return override->value && override->key == axis->key &&
           (!override->member || (axis->member && strcmp(axis->member, override->member) == 0));
}

// The points come first, and replace the file's axes of the same keys.
static void add_points(Axes *axes, Config *config, const Source *points, const Override *overrides,
                       size_t count) {
    Arena *arena = config->inputs->arena;
    Axes columns = {0};
    points_read(&columns, config, points);
    KeySet overridden = {0}, in_points = {0};
    for (size_t i = 0; i < count; i++)
        if (overrides[i].value)
            key_set_add(arena, &overridden, overrides[i].key, overrides[i].member);
    for (size_t i = 0; i < columns.axes.count; i++) {
        const Axis *column = &columns.axes.items[i];
        const bool clashes = key_set_covers(&overridden, column->key, column->member);
        for (size_t j = 0; clashes && j < count; j++)
            if (gives_value_to(&overrides[j], column))
                refuse(arena, overrides[j].place, "%s is also a column of %s\ngive it in one place",
                       key_label(arena, column->key, column->member), points->name);
        key_set_add(arena, &in_points, column->key, column->member);
    }
    drop_axes(axes, &in_points);
    for (size_t i = 0; i < axes->axes.count; i++)
        PUSH(arena, columns.axes, axes->axes.items[i]);
    *axes = columns;
}

Problem *axes_read(Axes *axes, Config *config, const Override *overrides, size_t count,
                   const Source *points) {
    Arena *arena = config->inputs->arena;
    *axes = (Axes){0};
    for (size_t i = 0; i < count; i++)
        if (!is_axis(&overrides[i]))
            config_override(config, &overrides[i], LAYER_COMMAND_LINE);
    if (config_value(config, KEY_SWEEP))
        read_group(arena, axes, config_value(config, KEY_SWEEP));
    add_overrides(arena, axes, overrides, count);
    if (points)
        add_points(axes, config, points, overrides, count);

    // A whole atol replaces its members, so it goes before any of them.
    for (int with_member = 0; with_member <= 1; with_member++)
        for (size_t i = 0; i < axes->axes.count; i++)
            if ((axes->axes.items[i].member != NULL) == with_member)
                apply_first_value(config, &axes->axes.items[i]);
    Problem *problem = problem_read(config);
    for (size_t i = 0; i < axes->axes.count; i++)
        prepare_values(problem, &axes->axes.items[i]);
    problem_check_parameters(problem);
    return problem;
}

typedef struct {
    Layout layout;
    Expander constants;
    const Axis **axis_of; // by parameter, or NULL
} SeriesContext;

static SeriesContext *series_context(Arena *arena, const Axes *axes, const Problem *problem) {
    const Equations *equations = problem->equations;
    const size_t parameters = equations->parameters.count;
    SeriesContext *context = NEW(arena, SeriesContext, 1);
    const Formula **formulas = NEW(arena, const Formula *, parameters);
    problem_formulas(problem, problem->config, formulas);
    layout_begin(arena, &context->layout, equations, tables_of(arena, equations, problem->config));
    expander_create(arena, &context->constants, &context->layout, NULL, NULL);
    context->constants.formulas = formulas;
    context->constants.structural = NEW(arena, bool, parameters);
    context->axis_of = NEW(arena, const Axis *, parameters);
    for (size_t i = 0; i < axes->axes.count; i++) {
        const Axis *axis = &axes->axes.items[i];
        if (axis->key == KEY_PARAMETERS)
            context->axis_of[syntax_find(&equations->syntax, axis->member, strlen(axis->member))
                                 ->index] = axis;
    }
    return context;
}

// The ends of a series are taken once, so they cannot follow another axis.
static Series evaluate_series(SeriesContext *context, const Axis *axis) {
    Expander *constants = &context->constants;
    expander_reset(constants, constants->formulas);
    const Series series = series_evaluate(constants, axis->given);
    const Axis *followed = NULL;
    while (constants->marked.count > 0) {
        const size_t parameter = constants->marked.items[--constants->marked.count];
        const Axis *other = context->axis_of[parameter];
        constants->structural[parameter] = false;
        if (other && other != axis && (!followed || other < followed))
            followed = other;
    }
    if (followed)
        refuse(constants->arena, axis->given->place,
               "this series depends on '%s', which is an axis too\nsweep a ratio instead, and "
               "define this as a formula of the two",
               followed->member);
    return series;
}

void axes_count(Axes *axes, const Problem *problem) {
    Arena *scratch = arena_child(problem->arena);
    SeriesContext *context = series_context(scratch, axes, problem);
    double runs = 1;
    for (size_t i = axes->axes.count; i-- > 0;) {
        Axis *axis = &axes->axes.items[i];
        if (axis->given && !axis->values)
            axis->numbers = evaluate_series(context, axis);
        axis->stride = (uint64_t)runs;
        // The columns of points come first and move together, so only one of them counts.
        if (axis->given || i == 0)
            runs *= (double)axis->numbers.count;
        if (runs > MAX_RUNS)
            refuse(problem->arena, axis->place,
                   "the axes make more runs than the limit of %g\nuse fewer values, or sample the "
                   "space and pass --points",
                   MAX_RUNS);
    }
    axes->runs = (uint64_t)runs;
    arena_destroy(scratch);
}
