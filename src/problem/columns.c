#include "problem/columns.h"

#include "base/spelling.h"
#include "language/unknown_names.h"

enum { MAX_COLUMNS = 10000000 };

// In the order of ColumnKind, and of SummaryKind.
static const char *const solver_names[] = {"solver.step",      "solver.est",   "solver.nu",
                                           "solver.curvature", "solver.order", "solver.event",
                                           "solver.method",    "solver.error", NULL};

static const char *const summary_names[] = {"max.",    "min.",      "argmax.",
                                            "argmin.", "integral.", "mean."};

static void add_column(ColumnBuilder *builder, Column column) {
    PUSH(builder->model->arena, builder->columns, column);
    builder->describes_steps |= column.kind >= COLUMN_STEP;
}

static uint32_t add_probe(ColumnBuilder *builder, uint32_t element, const Expr *formula) {
    PUSH(builder->model->arena, builder->probes, (Probe){element, formula, false});
    return (uint32_t)builder->probes.count - 1;
}

static void add_elements(ColumnBuilder *builder, ElementList elements) {
    for (size_t i = 0; i < elements.count; i++) {
        const Element *element = &builder->model->layout.elements.items[elements.items[i]];
        const char *name = element_name(builder->model->arena, element);
        if (element->state != NO_ELEMENT)
            add_column(builder, (Column){COLUMN_STATE, element->state, 0, name});
        else
            add_column(builder, (Column){COLUMN_PROBE, add_probe(builder, elements.items[i], NULL),
                                         0, name});
    }
}

// For those of the named states that have an exact solution. Returns how many do.
static size_t add_exact(ColumnBuilder *builder, ColumnKind kind, const char *name, Place place) {
    Arena *arena = builder->model->arena;
    const ElementList elements = states_named(builder->model, name, place, keys[KEY_COLUMNS].name);
    const size_t before = builder->columns.count;
    for (size_t i = 0; i < elements.count; i++) {
        const Element *element = &builder->model->layout.elements.items[elements.items[i]];
        const uint32_t member = builder->exact_providers[element->state].member;
        if (member == NO_ELEMENT)
            continue;
        const Expr *formula = builder->exact->members.items[member].setting.value->formula.expr;
        const uint32_t probe = add_probe(builder, elements.items[i], formula);
        add_column(builder,
                   (Column){kind, kind == COLUMN_ERROR ? element->state : probe, probe,
                            arena_format(arena, "%s.%s", kind == COLUMN_ERROR ? "error" : "exact",
                                         element_name(arena, element))});
    }
    return builder->columns.count - before;
}

static const char *unknown_column_hint(const Model *model, const char *name) {
    const Symbol *state = derivative_spelt(model->equations, model->arena, name);
    if (state && state->has_states)
        return arena_format(model->arena,
                            "to show a derivative, define a helper in the equations: rate = %s'",
                            state->name);
    if (same_choice(name, "time") || same_choice(name, "t"))
        return "did you mean 't'?";
    return equations_suggest(
        model->equations, model->arena, name, 1U << SYMBOL_VARIABLE | 1U << SYMBOL_PARAMETER,
        "a column is t, *, a name from the model, exact.NAME, error.NAME, solver.NAME, or max, "
        "min, argmax, argmin, integral or mean with .NAME; for a formula, define a helper");
}

static void add_variable(ColumnBuilder *builder, const char *name, Place place) {
    const Model *model = builder->model;
    const Reference reference = equations_reference(model->equations, name);
    const ElementList elements = reference.symbol
                                     ? layout_select(model->arena, &model->layout, reference)
                                     : (ElementList){0};
    if (elements.count == 0)
        refuse(model->arena, place, "unknown column '%.60s'\n%s", name,
               reference.symbol ? "that index lies outside the array"
                                : unknown_column_hint(model, name));
    add_elements(builder, elements);
}

static void add_named(ColumnBuilder *builder, const char *name, Place place) {
    const Model *model = builder->model;
    const Symbol *symbol = syntax_find(&model->equations->syntax, name, strlen(name));
    const bool is_error = strncmp(name, "error.", 6) == 0;
    if (builder->columns.count > MAX_COLUMNS)
        refuse(model->arena, place, "past the limit of %d columns", MAX_COLUMNS);
    if (symbol && (symbol->kind == SYMBOL_TIME || symbol->kind == SYMBOL_PARAMETER)) {
        add_column(builder, (Column){symbol->kind == SYMBOL_TIME ? COLUMN_TIME : COLUMN_PARAMETER,
                                     (uint32_t)symbol->index, 0, name});
    } else if (strcmp(name, "*") == 0) {
        add_elements(builder, states_named(builder->model, name, place, ""));
    } else if (strncmp(name, "solver.", 7) == 0) {
        int which = choice_require(model->arena, place, "column", solver_names, name);
        add_column(builder,
                   (Column){(ColumnKind)(COLUMN_STEP + which), .name = solver_names[which]});
    } else if (!is_error && strncmp(name, "exact.", 6) != 0) {
        add_variable(builder, name, place);
    } else if (add_exact(builder, is_error ? COLUMN_ERROR : COLUMN_PROBE, name + 6, place) == 0) {
        refuse(model->arena, place,
               "the column '%.60s' needs an exact solution, and none is given\nadd exact = { %.60s "
               "= \"a formula in t\"; };",
               name, name + 6);
    }
}

static size_t subject_for(ColumnBuilder *builder, Column column) {
    const size_t known = map_find(&builder->subject_names, column.name, strlen(column.name));
    if (known != NOT_FOUND)
        return known;
    if (column.kind >= COLUMN_PROBE)
        builder->probes.items[column.kind == COLUMN_ERROR ? column.probe : column.index]
            .is_summarised = true;
    map_add(builder->model->arena, &builder->subject_names, column.name, builder->subjects.count);
    PUSH(builder->model->arena, builder->subjects, column);
    return builder->subjects.count - 1;
}

// Adds the columns that the rest of the name means, and puts a summary in the place of each.
static void add_summaries(ColumnBuilder *builder, SummaryKind kind, const char *name, Place place) {
    Arena *arena = builder->model->arena;
    const size_t first = builder->columns.count;
    add_named(builder, name + strlen(summary_names[kind]), place);
    for (size_t i = first; i < builder->columns.count; i++) {
        Column *column = &builder->columns.items[i];
        if (column->kind >= COLUMN_STEP)
            refuse(arena, place,
                   "the column '%.60s' cannot be had\na summary is of a state, a helper or a "
                   "parameter",
                   name);
        *column = (Column){COLUMN_SUMMARY,
                           (uint32_t)(subject_for(builder, *column) * SUMMARY_KINDS + kind), 0,
                           arena_format(arena, "%s%s", summary_names[kind], column->name)};
    }
}

static void add_listed(ColumnBuilder *builder, const char *name, Place place) {
    for (SummaryKind kind = 0; kind < SUMMARY_KINDS; kind++) {
        if (strncmp(name, summary_names[kind], strlen(summary_names[kind])) == 0) {
            add_summaries(builder, kind, name, place);
            return;
        }
    }
    add_named(builder, name, place);
}

void columns_add_named(ColumnBuilder *builder, const Value *names) {
    if (!names) {
        add_named(builder, "t", NOWHERE);
        add_named(builder, "*", NOWHERE);
        const Model *model = builder->model;
        for (size_t i = 0; model->size == 0 && i < model->equations->variables.count; i++)
            add_elements(builder, layout_select(
                                      model->arena, &model->layout,
                                      (Reference){.symbol = model->equations->variables.items[i]}));
        return;
    }
    if (value_count(names) == 0)
        refuse(builder->model->arena, names->place, "output.columns names no column");
    for (size_t i = 0; i < value_count(names); i++)
        add_listed(builder, value_item(names, i)->text->text, value_item(names, i)->place);
}

void columns_add_errors(ColumnBuilder *builder, Place place) {
    add_exact(builder, COLUMN_ERROR, "*", place);
}
