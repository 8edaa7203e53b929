#include "model/expander.h"

#include "base/limits.h"

// In terms visited. A smaller sample may be all overhead, such as a sum that every element shares;
// a larger one delays the refusal.
#define LEAST_SAMPLE (MAX_EXPANSION / 200.)

void expander_create(Arena *arena, Expander *expander, const Layout *layout, Graph *graph,
                     Expander *constants) {
    *expander = (Expander){arena,
                           layout,
                           graph,
                           constants ? constants : expander,
                           .structural = constants ? constants->structural : NULL,
                           .values = NEW(arena, Memo, layout->elements.count),
                           .rates = NEW(arena, Memo, graph ? layout->states.count : 0),
                           .parameters = NEW(arena, Memo, layout->equations->parameters.count),
                           .epoch = 1,
                           .attempt = 1};
}

void expander_create_at_start(Arena *arena, Expander *expander, Expander *constants,
                              const Start *start) {
    expander_create(arena, expander, constants->layout, NULL, constants);
    expander->rates = NEW(arena, Memo, constants->layout->states.count);
    expander->start = start;
}

void expander_retry(Expander *x) {
    x->attempt++;
    x->frames = NULL;
    x->depth = 0;
    x->nudge = (Nudge){0};
}

void expander_reset(Expander *expander, const Formula *const *formulas) {
    expander_retry(expander);
    expander->formulas = formulas;
    expander->epoch++;
    expander->work = 0;
}

Progress expander_progress(const Expander *x) {
    return x->graph ? (Progress){x->work + x->constants->work, (double)x->graph->nodes.count}
                    : (Progress){x->work, 0};
}

void expander_project(const Expander *x, Progress start, double share, Place place) {
    const Progress now = expander_progress(x);
    if (share < 1 && now.work - start.work < LEAST_SAMPLE)
        return;
    if (start.work + (now.work - start.work) / share > MAX_EXPANSION ||
        start.nodes + (now.nodes - start.nodes) / share > MAX_NODES)
        refuse(x->arena, place,
               "written out, this grows past the limit of %d terms or %d operations\nuse smaller "
               "ranges, or name a sum that many equations share as a helper",
               MAX_EXPANSION, MAX_NODES);
}

noreturn void expander_refuse_depth(const Expander *x, Place place) {
    refuse(x->arena, place, "definitions are nested past the limit of %d levels", MAX_DEPTH);
}

static const char *frame_name(Arena *arena, const Frame *frame) {
    if (!frame->element)
        return frame->symbol->name;
    return arena_format(arena, "%s%s",
                        subscripted_name(arena, frame->symbol, frame->element->subscript),
                        frame->element->state == NO_ELEMENT || frame->is_initial_value ? "" : "'");
}

noreturn void expander_refuse_circle(const Expander *x, const Frame *again, Place place) {
    enum { LONGEST_SHOWN = 200 };
    const char *circle = frame_name(x->arena, again);
    for (const Frame *frame = x->frames; frame->memo != again->memo; frame = frame->outer)
        if (strlen(circle) < LONGEST_SHOWN)
            circle = arena_format(x->arena, "%s -> %s", frame_name(x->arena, frame), circle);
    refuse(x->arena, place,
           "circular definition: %s -> %s\nnothing can be defined through itself; give one of "
           "these %s",
           frame_name(x->arena, again), circle,
           x->start ? "a number as its initial value" : "a value or a differential equation");
}

noreturn void expander_refuse_varying(const Expander *x, const Expr *name) {
    refuse(x->arena, name->place,
           "a constant is needed here, but '%s' changes during the run\nindices, ranges, "
           "parameters and settings can depend only on parameters",
           name->symbol->name);
}

noreturn void expander_refuse_missing(const Expander *x, const Expr *name,
                                      const int subscript[MAX_RANK]) {
    const char *missing = subscripted_name(x->arena, name->symbol, subscript);
    const char *user =
        x->frames ? arena_format(x->arena, ", but %s needs it", frame_name(x->arena, x->frames))
                  : "";
    refuse(x->arena, name->place,
           "%s has no definition%s\ngive the boundary value, as in %s = 0, or narrow the range",
           missing, user, missing);
}
