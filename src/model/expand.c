// One recursion, with a function for each kind of expression. Those marked NEVER_INLINE would
// otherwise add their locals to every level of it, and MAX_DEPTH levels must fit on a stack.
#include "model/expand.h"

#include "base/limits.h"

// Long sums are added in halves: more accurate, and their derivatives grow as n log n, not n^2.
enum { LONGEST_PLAIN_SUM = 16 };

static bool is_nudged(const Expander *x) {
    return x->nudge.size != 0;
}

static Term expand_unnudged(Expander *x, const Expr *expr, const Binding *bindings) {
    const Nudge nudge = x->nudge;
    x->nudge = (Nudge){0};
    const Term term = expand(x, expr, bindings);
    x->nudge = nudge;
    return term;
}

static void begin_definition(Expander *x, const Frame *frame, Place place) {
    if (frame->memo->begun == x->attempt)
        expander_refuse_circle(x, frame, place);
    frame->memo->begun = x->attempt;
    x->frames = frame;
}

static Term finish_definition(Expander *x, const Frame *frame, Term value) {
    x->frames = frame->outer;
    frame->memo->finished = x->epoch;
    return frame->memo->value = value;
}

// Expands a definition once, and remembers it. A nudged value is not remembered.
static Term define(Expander *x, Memo *memo, const Symbol *symbol, const Element *element,
                   const Expr *value) {
    if (memo->finished == x->epoch && !is_nudged(x))
        return memo->value;
    Binding indices[MAX_RANK];
    const Binding *bindings = NULL;
    for (int i = 0; element && i < element->statement->ranges.count; i++) {
        indices[i] = (Binding){element->statement->ranges.items[i].index, number(element->index[i]),
                               .outer = bindings};
        bindings = &indices[i];
    }
    if (is_nudged(x))
        return expand(x, value, bindings);

    const Frame frame = {memo, symbol, element, x->frames, false};
    begin_definition(x, &frame, value->place);
    // Half of the depth is left for the helper's own formula. See chains.h.
    if (x->depth > MAX_DEPTH / 2 && x->graph && element && element->state == NO_ELEMENT) {
        x->postponed = (uint32_t)(element - x->layout->elements.items);
        expander_refuse_depth(x, value->place);
    }
    return finish_definition(x, &frame, expand(x, value, bindings));
}

Term expand_parameter(Expander *x, size_t parameter) {
    if (x->graph)
        return x->structural[parameter] ? expand_parameter(x->constants, parameter)
                                        : graph_leaf(x->graph, OP_PARAMETER, parameter);
    if (x->structural && !x->structural[parameter]) {
        x->structural[parameter] = true;
        PUSH(x->arena, x->marked, parameter);
    }
    const Formula *formula = x->formulas[parameter];
    if (!formula->expr)
        return number(formula->number);
    return define(x, &x->parameters[parameter], x->layout->equations->parameters.items[parameter],
                  NULL, formula->expr);
}

static NEVER_INLINE Term initial_value(Expander *x, Memo *memo, const Element *element) {
    if (memo->finished == x->epoch)
        return memo->value;
    const Frame frame = {memo, element->symbol, element, x->frames, true};
    begin_definition(x, &frame, x->reading);
    x->depth += 2; // for the frames of the caller's function
    const double value = x->start->initial_value(x->start->context, element->state);
    x->depth -= 2;
    return finish_definition(x, &frame, number(value));
}

Term expand_element(Expander *x, uint32_t id) {
    const Element *element = &x->layout->elements.items[id];
    Memo *memo = &x->values[id];
    if (statement_states(element->statement) == 0)
        return define(x, memo, element->symbol, element, element->statement->value);
    if (x->start)
        return initial_value(x, memo, element);
    if (!memo->value.node)
        memo->value = graph_leaf(x->graph, OP_STATE, element->state);
    return memo->value;
}

Term expand_rate(Expander *x, uint32_t id) {
    const Element *element = &x->layout->elements.items[id];
    if (element->derivative != NO_ELEMENT)
        return expand_element(x, element->derivative);
    return define(x, &x->rates[element->state], element->symbol, element,
                  element->statement->value);
}

double expand_whole(Expander *x, const Expr *expr, const Binding *bindings) {
    x->constants->depth += x->graph ? x->depth : 0;
    const double value = expand_unnudged(x->constants, expr, bindings).number, whole = rint(value);
    x->constants->depth -= x->graph ? x->depth : 0;
    // L/dx is meant to be whole, even if it comes out a few rounding errors short.
    if (!(fabs(value - whole) <= 4 * rounding_of(value, 1)))
        refuse(x->arena, expr->place,
               "an index must be a whole number, but this is %.15g\nround it with floor(...)",
               value);
    return whole;
}

int expand_index(Expander *x, const Expr *expr, const Binding *bindings) {
    const double value = expand_whole(x, expr, bindings);
    if (fabs(value) > MAX_INDEX)
        refuse(x->arena, expr->place, "the index %.15g is past the limit of %d", value, MAX_INDEX);
    return (int)value;
}

void expand_subscripts(Expander *x, const Expr *name, const Binding *bindings,
                       int subscript[MAX_RANK]) {
    for (const Expr *operand = name->operands; operand; operand = operand->next)
        *subscript++ = expand_index(x, operand, bindings);
}

uint32_t expand_reference(Expander *x, const Expr *name, const Binding *bindings,
                          int *primes_left) {
    int subscript[MAX_RANK] = {0};
    if (name->operands && !x->layout->complete)
        refuse(x->arena, name->place,
               "the bounds of an array cannot depend on an array's elements");
    expand_subscripts(x, name, bindings, subscript);
    uint32_t id = layout_find(x->layout, name->symbol, subscript);
    if (id == NO_ELEMENT)
        expander_refuse_missing(x, name, subscript);
    for (*primes_left = name->primes;
         *primes_left > 0 && x->layout->elements.items[id].derivative != NO_ELEMENT; --*primes_left)
        id = x->layout->elements.items[id].derivative;
    return id;
}

static NEVER_INLINE Term expand_variable(Expander *x, const Expr *name, const Binding *bindings) {
    int primes;
    const uint32_t id = expand_reference(x, name, bindings, &primes);
    const Statement *statement = x->layout->elements.items[id].statement;
    if (statement_states(statement) > 0 && !x->graph && !x->start)
        expander_refuse_varying(x, name);
    if (primes > 0 && statement->is_algebraic)
        refuse(x->arena, name->place, "%.*s is not known: '%s' has an algebraic equation",
               name->length, expr_text(name), name->symbol->name);
    if (primes > (statement->target->primes > 0))
        refuse(x->arena, name->place,
               "%.*s is not known: this element has no such differential equation", name->length,
               expr_text(name));
    x->reading = name->place;
    return primes ? expand_rate(x, id) : expand_element(x, id);
}

// NULL if the name is not that of an index or an argument.
// u_3 has become u[3], and is the array's element even where an argument is called u.
static const Binding *binding_of(const Expr *name, const Binding *bindings) {
    if (name->operands)
        return NULL;
    while (bindings && bindings->symbol != name->symbol)
        bindings = bindings->outer;
    return bindings;
}

static Term expand_name(Expander *x, const Expr *name, const Binding *bindings) {
    const Binding *binding = binding_of(name, bindings);
    if (binding && binding->value.node && !x->graph)
        refuse(x->arena, name->place,
               "an index or a range needs a plain number, but the argument '%s' is not one",
               name->symbol->name);
    if (binding)
        return binding->value;
    switch (name->symbol->kind) {
    case SYMBOL_PI: return number(PI);
    case SYMBOL_PARAMETER: return expand_parameter(x, name->symbol->index);
    case SYMBOL_VARIABLE: return expand_variable(x, name, bindings);
    default:
        if (x->start)
            return number(x->start->t);
        if (!x->graph)
            expander_refuse_varying(x, name);
        return graph_leaf(x->graph, OP_TIME, 0);
    }
}

// An argument moves with its formula. So does a definition that comes to zero, since how fast it
// vanishes decides the limit. Any other name moves by itself.
static NEVER_INLINE double nudged_name(Expander *x, const Expr *name, const Binding *bindings) {
    const Term plain = expand_unnudged(x, name, bindings);
    if (plain.node) // the nudge has led to a branch that is not constant
        return NAN;
    const Binding *binding = binding_of(name, bindings);
    double value = plain.number;
    if (binding && binding->nudged)
        value = *binding->nudged;
    else if (value == 0)
        value = expand_name(x, name, bindings).number;
    if (value != plain.number)
        return value;
    int subscript[MAX_RANK] = {0};
    expand_subscripts(x, name, bindings, subscript);
    return nudged(x->nudge, name, subscript, value);
}

// The graph, ready to note that its next nodes come from `expr`.
static Graph *graph_for(const Expander *x, const Expr *expr) {
    if (x->graph)
        x->graph->origin = expr->id;
    return x->graph;
}

static Term opposite(Graph *graph, Term truth) {
    return subtract(graph, number(1), truth);
}

Term expand_truth(Expander *x, Term term) {
    return opposite(x->graph, graph_switch(x->graph, OP_ZERO, term));
}

static Term expand_condition(Expander *x, const Expr *expr, const Binding *bindings) {
    const bool is_truth = expr->kind == EXPR_COMPARE || expr->kind == EXPR_AND ||
                          expr->kind == EXPR_OR || expr->kind == EXPR_NOT;
    // Anything else is compared with zero, which is a test for equality.
    const Term term = is_truth ? expand(x, expr, bindings) : expand_unnudged(x, expr, bindings);
    graph_for(x, expr);
    return is_truth ? term : expand_truth(x, term);
}

// A branch that a constant condition rules out is not expanded, so it may name missing elements.
static NEVER_INLINE Term expand_choice(Expander *x, const Expr *call, const Binding *bindings) {
    const Expr *if_true = call->operands->next, *if_false = if_true->next;
    Term condition = expand_condition(x, call->operands, bindings);
    if (!condition.node)
        return isnan(condition.number)
                   ? condition
                   : expand(x, condition.number != 0 ? if_true : if_false, bindings);
    Term a = expand(x, if_true, bindings), b = expand(x, if_false, bindings);
    return graph_select(graph_for(x, call), condition, a, b);
}

// `count` arguments from `*operand` on, which it advances. Many are taken in halves, as in a sum.
static NEVER_INLINE Term expand_arguments(Expander *x, const Expr *call, const Expr **operand,
                                          size_t count, const Binding *bindings) {
    if (count == 1) {
        const Expr *argument = *operand;
        *operand = argument->next;
        return expand(x, argument, bindings);
    }
    x->depth++;
    const Term left = expand_arguments(x, call, operand, count - count / 2, bindings);
    const Term right = expand_arguments(x, call, operand, count / 2, bindings);
    x->depth--;
    return function_apply(graph_for(x, call), call->builtin, left, right);
}

static NEVER_INLINE Term expand_builtin(Expander *x, const Expr *call, const Binding *bindings) {
    const Expr *operand = call->operands;
    const Term result = expand_arguments(x, call, &operand, call->operand_count, bindings);
    return call->operand_count > 1
               ? result
               : function_apply(graph_for(x, call), call->builtin, result, number(0));
}

static NEVER_INLINE Term expand_table(Expander *x, const Expr *call, const Binding *bindings) {
    const Table *table = x->layout->tables[call->symbol->index];
    if (!table)
        refuse(x->arena, call->place,
               "the table '%s' cannot be read here: its rows are formulas, and not known yet",
               call->symbol->name);
    if (!table->cubics)
        refuse(x->arena, call->place,
               "the table '%s' has only one column, so it gives times but no values\ngive it a y",
               table->name);
    const Term at = expand(x, call->operands, bindings);
    const double value = table_value(table, at.number, table_piece(table, at.number));
    if (x->graph && (at.node || isnan(value)))
        return graph_table(graph_for(x, call), call->symbol->index, at);
    if (isnan(value) && isfinite(at.number) && !is_nudged(x)) {
        char text[200];
        table_describe_outside(table, at.number, text, sizeof text);
        refuse(x->arena, call->place, "%s", text);
    }
    return number(value);
}

// Binds the arguments one to a level of recursion, and then expands the body.
static Term expand_function(Expander *x, const Statement *function, const Expr *name,
                            const Expr *argument, const Binding *caller, const Binding *bound) {
    if (!name)
        return expand(x, function->value, bound);
    const Term value = expand(x, argument, caller);
    const Binding binding =
        is_nudged(x)
            ? (Binding){name->symbol, expand_unnudged(x, argument, caller), bound, &value.number}
            : (Binding){name->symbol, value, bound, NULL};
    x->depth++;
    Term result = expand_function(x, function, name->next, argument->next, caller, &binding);
    x->depth--;
    return result;
}

static NEVER_INLINE Term expand_logic(Expander *x, const Expr *run, const Binding *bindings) {
    const double decisive = run->kind == EXPR_OR;
    Term result = expand_condition(x, run->operands, bindings);
    for (const Expr *operand = run->operands->next; operand && !is_number(result, decisive);
         operand = operand->next) {
        Term next = expand_condition(x, operand, bindings);
        result = run->kind == EXPR_OR ? graph_select(graph_for(x, run), result, number(1), next)
                                      : graph_select(graph_for(x, run), result, next, number(0));
    }
    return result;
}

static Op test_for(TokenKind relation) {
    if (relation == TOKEN_LESS || relation == TOKEN_AT_LEAST)
        return OP_NEGATIVE;
    return relation == TOKEN_AT_MOST || relation == TOKEN_GREATER ? OP_NONPOSITIVE : OP_ZERO;
}

// All six rest on a - b, so x > 0 and x <= 0 are one switch, and cannot disagree.
static Term compare(Graph *graph, TokenKind relation, Term a, Term b) {
    // abs(v) > 0 has the same value on both sides of its root, which only an equality may.
    const bool is_flipped = is_number(a, 0);
    const Term v = graph_under_abs(graph, is_flipped ? b : a);
    if (v.node && (is_flipped || is_number(b, 0))) {
        if (relation == (is_flipped ? TOKEN_LESS : TOKEN_GREATER))
            return opposite(graph, graph_switch(graph, OP_ZERO, v));
        if (test_for(relation) == OP_ZERO ||
            relation == (is_flipped ? TOKEN_AT_LEAST : TOKEN_AT_MOST))
            return compare(graph, test_for(relation) == OP_ZERO ? relation : TOKEN_EQUAL, v,
                           number(0));
    }
    const Term result = graph_switch(graph, test_for(relation), subtract(graph, a, b));
    return relation == TOKEN_LESS || relation == TOKEN_AT_MOST || relation == TOKEN_EQUAL
               ? result
               : opposite(graph, result);
}

static NEVER_INLINE Term expand_comparison(Expander *x, const Expr *run, const Binding *bindings) {
    // An equality would fail under every nudge, and they would all agree on the wrong branch.
    for (const Expr *operand = run->operands->next; is_nudged(x) && operand;
         operand = operand->next)
        if (test_for(operand->joint) == OP_ZERO)
            return expand_unnudged(x, run, bindings);
    Term left = expand(x, run->operands, bindings), result = number(1);
    for (const Expr *operand = run->operands->next; operand; operand = operand->next) {
        Term right = expand(x, operand, bindings);
        Term link = compare(graph_for(x, run), operand->joint, left, right);
        result = graph_select(x->graph, result, link, number(0));
        left = right;
    }
    return result;
}

static Term join(Graph *graph, TokenKind joint, Term a, Term b) {
    switch (joint) {
    case TOKEN_PLUS:
    case TOKEN_MINUS: return graph_sum(graph, a, b, joint == TOKEN_MINUS);
    case TOKEN_TIMES: return multiply(graph, a, b);
    case TOKEN_DIVIDE: return divide(graph, a, b);
    default: return b;
    }
}

static Term expand_run(Expander *x, const Expr *run, const Expr **operand, size_t count,
                       const Binding *bindings);

// Constants that make 0/0, as a gating rate does at one voltage, are tried again with each name
// nudged.
static NEVER_INLINE Term limit_of_product(Expander *x, const Expr *run, const Expr *first,
                                          size_t count, const Binding *bindings) {
    double values[NUDGES];
    for (int i = 0; i < NUDGES; i++) {
        x->nudge = nudge_number(i);
        values[i] = expand_run(x, run, &(const Expr *){first}, count, bindings).number;
    }
    x->nudge = (Nudge){0};
    return number(nudged_limit(values));
}

// `count` operands from `*operand` on, which it advances.
static NEVER_INLINE Term expand_run(Expander *x, const Expr *run, const Expr **operand,
                                    size_t count, const Binding *bindings) {
    if (count > LONGEST_PLAIN_SUM) {
        x->depth++;
        Term left = expand_run(x, run, operand, count / 2, bindings);
        Term right = expand_run(x, run, operand, count - count / 2, bindings);
        x->depth--;
        return join(graph_for(x, run), run->kind == EXPR_TERMS ? TOKEN_PLUS : TOKEN_TIMES, left,
                    right);
    }
    Term result = number(run->kind == EXPR_FACTORS);
    const Expr *const first = *operand;
    for (size_t done = 1; done <= count; done++, *operand = (*operand)->next) {
        const Term before = result, next = expand(x, *operand, bindings);
        result = join(graph_for(x, *operand), (*operand)->joint, before, next);
        if (isnan(result.number) && !isnan(before.number) && !isnan(next.number) &&
            run->kind == EXPR_FACTORS && !is_nudged(x))
            result = limit_of_product(x, run, first, done, bindings);
    }
    return result;
}

typedef struct {
    const Expr *sum;
    int axis;
    const Binding *bindings;
    int first, last; // of the whole axis
    Progress start;  // after its first term, which alone pays for what the terms share
} Summation;

static Term sum_axis(Expander *x, const Expr *sum, int axis, const Binding *bindings);

static Term sum_part(Expander *x, Summation *s, int first, int last) {
    if (last - first >= LONGEST_PLAIN_SUM) {
        const int middle = first + (last - first) / 2;
        x->depth++;
        Term left = sum_part(x, s, first, middle);
        expander_project(x, s->start, ((double)middle - s->first) / ((double)s->last - s->first),
                         s->sum->place);
        Term right = sum_part(x, s, middle + 1, last);
        x->depth--;
        return add(x->graph, left, right);
    }
    Term total = number(0);
    for (int i = first; i <= last; i++) {
        const Binding index = {s->sum->ranges->items[s->axis].index, number(i),
                               .outer = s->bindings};
        total = add(x->graph, total, sum_axis(x, s->sum, s->axis + 1, &index));
        if (i == s->first)
            s->start = expander_progress(x);
    }
    return total;
}

static Term sum_axis(Expander *x, const Expr *sum, int axis, const Binding *bindings) {
    if (axis == sum->ranges->count)
        return expand(x, sum->operands, bindings);
    const Range *range = &sum->ranges->items[axis];
    const int first = expand_index(x, range->first, bindings),
              last = expand_index(x, range->last, bindings);
    return sum_part(x, &(Summation){sum, axis, bindings, first, last, {0, 0}}, first, last);
}

static NEVER_INLINE Term expand_sum(Expander *x, const Expr *sum, const Binding *bindings) {
    x->depth += 2; // for the frames of the two functions above
    Term total = sum_axis(x, sum, 0, bindings);
    x->depth -= 2;
    return total;
}

static Term expand_call(Expander *x, const Expr *call, const Binding *bindings) {
    if (call->symbol->kind == SYMBOL_TABLE)
        return expand_table(x, call, bindings);
    if (call->builtin)
        return function_is_choice(call->builtin) ? expand_choice(x, call, bindings)
                                                 : expand_builtin(x, call, bindings);
    const Statement *function = call->symbol->statement;
    return expand_function(x, function, function->target->operands, call->operands, bindings, NULL);
}

static Term expand_power(Expander *x, const Expr *power, const Binding *bindings) {
    const Term base = expand(x, power->operands, bindings);
    const Term exponent = expand(x, power->operands->next, bindings);
    return graph_power(graph_for(x, power), base, exponent);
}

static Term expand_by_kind(Expander *x, const Expr *expr, const Binding *bindings) {
    const Expr *operand = expr->operands;
    switch (expr->kind) {
    case EXPR_NUMBER: return number(expr->number);
    case EXPR_NAME:
        return is_nudged(x) ? number(nudged_name(x, expr, bindings))
                            : expand_name(x, expr, bindings);
    case EXPR_CALL: return expand_call(x, expr, bindings);
    case EXPR_SUM: return expand_sum(x, expr, bindings);
    case EXPR_NEGATE: return negate(x->graph, expand(x, operand, bindings));
    case EXPR_NOT: return opposite(x->graph, expand_condition(x, operand, bindings));
    case EXPR_POWER: return expand_power(x, expr, bindings);
    case EXPR_OR:
    case EXPR_AND: return expand_logic(x, expr, bindings);
    case EXPR_COMPARE: return expand_comparison(x, expr, bindings);
    default: return expand_run(x, expr, &operand, expr->operand_count, bindings);
    }
}

Term expand(Expander *x, const Expr *expr, const Binding *bindings) {
    if (++x->depth > MAX_DEPTH)
        expander_refuse_depth(x, expr->place);
    if (++x->work > MAX_EXPANSION)
        expander_project(x, (Progress){0, 0}, 1, expr->place);
    Term term = expand_by_kind(x, expr, bindings);
    x->depth--;
    return term;
}

Term expand_for_element(Expander *x, const Expr *expr, const Element *element) {
    const Statement *naming = element->symbol->statement;
    Binding indices[MAX_RANK];
    const Binding *bindings = NULL;
    for (int i = 0; naming && i < naming->ranges.count; i++) {
        const Symbol *name = naming->ranges.items[i].index;
        int value = element->index[i], axis = 0;
        for (const Expr *subscript = naming->target->operands; subscript;
             subscript = subscript->next, axis++)
            if (subscript->kind == EXPR_NAME && subscript->symbol == name)
                value = element->subscript[axis];
        indices[i] = (Binding){name, number(value), .outer = bindings};
        bindings = &indices[i];
    }
    return expand(x, expr, bindings);
}
