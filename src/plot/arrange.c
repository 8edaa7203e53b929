#include "plot/arrange.h"

#include "base/numeric.h"
#include "plot/caption.h"
#include "plot/sheet.h"

enum {
    MAX_PANELS = 24,
    MOST_UNASKED_PANELS = 6, // as many as fit a page of the usual size
    LONGEST_Y_LABEL = 60,
    MOST_NAMED_COLUMNS = 20,           // entries that fit beside the axes
    MOST_NAMED_GROUPS = 12,            // whose entries are longer, and follow a pattern
    SAMPLED_LEGEND = DISTINCT_COLOURS, // entries that stand for a longer legend
};

// Names, numbered in the order in which they are first seen.
typedef struct {
    Map numbers;
    LIST(const char *) names;
} Numbering;

static size_t number_of(Arena *arena, Numbering *numbering, const char *name) {
    if (!map_has(&numbering->numbers, name, strlen(name))) {
        map_add(arena, &numbering->numbers, name, numbering->names.count);
        PUSH(arena, numbering->names, name);
    }
    return map_find(&numbering->numbers, name, strlen(name));
}

static const char *joined(Arena *arena, const char *a, const char *b) {
    return arena_format(arena, "%s%s%s", a, *a && *b ? ", " : "", b);
}

static const char *list_of_columns(Arena *arena, const Numbering *columns) {
    const char *label = "";
    for (size_t i = 0; i < columns->names.count; i++) {
        label = joined(arena, label, columns->names.items[i]);
        if (i > 0 && strlen(label) > LONGEST_Y_LABEL)
            return "value";
    }
    return label;
}

// A panel for each column; or, if those are too many, for each array.
static void assign_panels(Arena *arena, Curves curves, size_t column_count, Figure *figure) {
    Numbering panels = {0};
    for (size_t i = 0; i < curves.count; i++) {
        const char *name = curves.items[i].column;
        if (column_count > MAX_PANELS)
            name = arena_text(arena, name, array_name_length(name));
        figure->traces.items[i].panel = number_of(arena, &panels, name);
    }
    if (panels.names.count > MAX_PANELS)
        refuse(arena, NOWHERE,
               "this makes %zu panels, and the limit is %d\nchoose fewer columns with -y",
               panels.names.count, MAX_PANELS);
    for (size_t i = 0; i < panels.names.count; i++)
        PUSH(arena, figure->panels,
             figure->y.label
                 ? arena_format(arena, "%s (%s)", panels.names.items[i], figure->y.label)
                 : panels.names.items[i]);
}

// A colour bar serves when the curves differ by one number, which has many values.
static bool make_colour_bar(Arena *arena, Curves curves, Figure *figure) {
    Numbers levels = {0};
    const char *name = NULL;
    for (size_t i = 0; i < curves.count; i++) {
        const Curve *curve = &curves.items[i];
        if (figure->traces.items[i].is_ungrouped)
            continue;
        if (curve->condition_count != 1 || isnan(curve->conditions->value) ||
            (name && strcmp(curve->conditions->name, name) != 0))
            return false;
        name = curve->conditions->name;
        figure->traces.items[i].level = curve->conditions->value;
        PUSH(arena, levels, curve->conditions->value);
    }
    keep_distinct(&levels);
    if (levels.count <= DISTINCT_COLOURS)
        return false;
    if (figure->colour.log && levels.items[0] <= 0)
        refuse(arena, NOWHERE, "a log scale of colours cannot show %s = %g\nleave c out of --log",
               name, levels.items[0]);
    figure->colour = (Scale){name, figure->colour.log || suits_log_scale(levels), levels.items[0],
                             levels.items[levels.count - 1]};
    return true;
}

// Each title stands once. A long legend names evenly spaced groups, whose colours place the rest.
static void prune_legend(Arena *arena, size_t longest, Figure *figure) {
    Numbering titles = {0};
    LIST(Trace *) named = {0};
    for (size_t i = 0; i < figure->traces.count; i++) {
        Trace *trace = &figure->traces.items[i];
        const size_t seen = titles.names.count;
        if (!*trace->title || number_of(arena, &titles, trace->title) < seen)
            trace->title = NULL;
        else if (!trace->is_ungrouped)
            PUSH(arena, named, trace);
    }
    if (named.count <= longest)
        return;
    for (size_t i = 0, kept = 0; i < named.count; i++) {
        if (i == kept * (named.count - 1) / (SAMPLED_LEGEND - 1))
            kept++;
        else
            named.items[i]->title = NULL;
    }
    figure->legend_note = arena_format(arena, "%d of %zu:", SAMPLED_LEGEND, named.count);
}

// `subject` is what the curve's colour stands for, which a colour bar would already tell.
static const char *title_of(Arena *arena, const Figure *figure, const Curve *curve,
                            const char *subject) {
    const char *file = curve->file ? curve->file : "";
    if (figure->has_colour_bar)
        return file;
    if (curve->file && !*file && !*subject) // piped in, and in need of some name beside the files
        return figure->panels.count > 1 ? "standard input" : curve->column;
    return joined(arena, subject, file);
}

void figure_arrange(Arena *arena, Curves curves, Figure *figure) {
    const char *const *captions = condition_captions(arena, curves);
    Numbering columns = {0}, groups = {0}, colours = {0};
    for (size_t i = 0; i < curves.count; i++) {
        const Curve *curve = &curves.items[i];
        number_of(arena, &columns, curve->column);
        number_of(arena, &groups, captions[i]);
        PUSH(arena, figure->traces,
             (Trace){curve->points, .dashes = curve->rank, .as_points = curve->as_points});
    }

    // Colour alone cannot tell both the column and the group of more than a few curves.
    const size_t column_count = columns.names.count;
    const bool is_crowded =
        groups.names.count > 1 && groups.names.count * column_count > DISTINCT_COLOURS;
    for (size_t i = 0; i < curves.count; i++)
        figure->traces.items[i].is_ungrouped = is_crowded && curves.items[i].condition_count == 0;
    if (figure->wants_panels || (is_crowded && column_count > 1 &&
                                 column_count <= MOST_UNASKED_PANELS && !figure->equal_axes))
        assign_panels(arena, curves, column_count, figure);
    else
        PUSH(arena, figure->panels,
             figure->y.label ? figure->y.label : list_of_columns(arena, &columns));
    figure->has_colour_bar =
        figure->format != PICTURE_TEXT && make_colour_bar(arena, curves, figure);

    const bool names_columns = column_count > figure->panels.count && !is_crowded;
    for (size_t i = 0; i < curves.count; i++) {
        const Curve *curve = &curves.items[i];
        Trace *trace = &figure->traces.items[i];
        const char *subject = joined(arena, names_columns ? curve->column : "", captions[i]);
        trace->colour =
            number_of(arena, &colours, arena_format(arena, "%zu %s", curve->rank, subject));
        trace->title = title_of(arena, figure, curve, subject);
    }
    figure->colour_count = colours.names.count;
    prune_legend(arena, is_crowded ? MOST_NAMED_GROUPS : MOST_NAMED_COLUMNS, figure);
}
