#include "problem/axes.h"

#include "problem/points.h"

static bool same_target(const Axis *axis, KeyId key, const char *member) {
    return axis->key == key && (!member || (axis->member && strcmp(axis->member, member) == 0));
}

static void drop_axes(Axes *axes, KeyId key, const char *member) {
    size_t kept = 0;
    for (size_t i = 0; i < axes->axes.count; i++)
        if (!same_target(&axes->axes.items[i], key, member))
            axes->axes.items[kept++] = axes->axes.items[i];
    axes->axes.count = kept;
}

static void add_axis(Arena *arena, Axes *axes, const Override *override, int layer) {
    if (!key_can_vary(override->key))
        refuse(arena, override->place,
               "%s cannot be an axis: it could change the columns\naxes are parameters, initial "
               "values, t_start, t_end and the solver's settings",
               keys[override->key].name);
    if (override->key < KEY_ATOL && !override->member)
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
    Value *first = axis->given ? value_item(axis->given, 0) : NULL;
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

// The points come first, and replace the file's axes of the same keys.
static void add_points(Axes *axes, Config *config, const Source *points, const Override *overrides,
                       size_t count) {
    Arena *arena = config->inputs->arena;
    Axes columns = {0};
    points_read(&columns, config, points);
    for (size_t i = 0; i < columns.axes.count; i++) {
        const Axis *column = &columns.axes.items[i];
        for (size_t j = 0; j < count; j++)
            if (overrides[j].value && same_target(column, overrides[j].key, overrides[j].member))
                refuse(arena, overrides[j].place, "%s is also a column of %s\ngive it in one place",
                       key_label(arena, column->key, column->member), points->name);
        drop_axes(axes, column->key, column->member);
    }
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
    for (size_t i = 0; i < count; i++) {
        drop_axes(axes, overrides[i].key, overrides[i].member);
        if (is_axis(&overrides[i]))
            add_axis(arena, axes, &overrides[i], LAYER_COMMAND_LINE);
    }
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

// The ends of a series are taken once, so they cannot follow another axis.
static Series evaluate_series(const Axes *axes, const Problem *problem, const Axis *axis) {
    Arena *arena = arena_child(problem->arena);
    const Equations *equations = problem->equations;
    Layout layout;
    Expander constants;
    const Formula **formulas = NEW(arena, const Formula *, equations->parameters.count);
    problem_formulas(problem, problem->config, formulas);
    layout_begin(arena, &layout, equations);
    expander_create(arena, &constants, &layout, NULL, NULL);
    constants.formulas = formulas;
    constants.structural = NEW(arena, bool, equations->parameters.count);
    const Series series = series_evaluate(&constants, axis->given);
    for (size_t i = 0; i < axes->axes.count; i++) {
        const Axis *other = &axes->axes.items[i];
        if (other != axis && other->key == KEY_PARAMETERS &&
            constants.structural
                [syntax_find(&equations->syntax, other->member, strlen(other->member))->index])
            refuse(arena, axis->given->place,
                   "this series depends on '%s', which is an axis too\nsweep a ratio instead, and "
                   "define this as a formula of the two",
                   other->member);
    }
    arena_destroy(arena);
    return series;
}

void axes_count(Axes *axes, const Problem *problem) {
    double runs = 1;
    for (size_t i = axes->axes.count; i-- > 0;) {
        Axis *axis = &axes->axes.items[i];
        if (axis->given && !axis->values)
            axis->numbers = evaluate_series(axes, problem, axis);
        axis->stride = (uint64_t)runs;
        if (axis->given || i == 0)
            runs *= (double)axis->numbers.count;
        if (runs > MAX_RUNS)
            refuse(problem->arena, axis->place,
                   "the axes make more runs than the limit of %g\nuse fewer values, or sample the "
                   "space and pass --points",
                   MAX_RUNS);
    }
    axes->runs = (uint64_t)runs;
}
