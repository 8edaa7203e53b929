#include "problem/alarms.h"

// A few cost next to nothing, and as switches they agree to the bit with those in the equations.
enum { MOST_LEFT_AS_SWITCHES = 32 };

static bool is_constant(const Expr *expr, const bool *is_set) {
    if (expr->kind == EXPR_SUM || (expr->kind == EXPR_CALL && !expr->builtin))
        return false;
    if (expr->kind == EXPR_NAME)
        return expr->symbol->kind == SYMBOL_PI ||
               (expr->symbol->kind == SYMBOL_PARAMETER && !is_set[expr->symbol->index]);
    for (const Expr *operand = expr->operands; operand; operand = operand->next)
        if (!is_constant(operand, is_set))
            return false;
    return true;
}

static bool is_time(const Expr *expr) {
    return expr->kind == EXPR_NAME && expr->symbol->kind == SYMBOL_TIME;
}

static Alarm alarm_of(const EventList *events, size_t i, const bool *is_set) {
    const Expr *condition = events->rules[i].condition;
    // A condition that holds from the start can turn false, and that may call a delayed firing off.
    if (events->items[i].at_start && !events->items[i].persistent)
        return (Alarm){0};
    if (!condition || condition->kind != EXPR_COMPARE || condition->operands->next->next)
        return (Alarm){0};
    const Expr *left = condition->operands, *right = left->next;
    const Expr *time = is_time(left) ? right : is_time(right) ? left : NULL;
    const bool is_greater = right->joint == TOKEN_GREATER || right->joint == TOKEN_AT_LEAST,
               is_less = right->joint == TOKEN_LESS || right->joint == TOKEN_AT_MOST;
    if (!time || !(is_greater || is_less) || !is_constant(time, is_set))
        return (Alarm){0};
    return (Alarm){time, is_greater == is_time(left) ? 1 : -1,
                   right->joint == TOKEN_GREATER || right->joint == TOKEN_LESS};
}

void alarms_find(const Equations *equations, EventList *events) {
    bool *is_set = NEW(equations->syntax.arena, bool, equations->parameters.count);
    for (size_t i = 0; i < events->count; i++) {
        for (size_t j = 0; j < events->rules[i].assignments.count; j++) {
            const Symbol *target = events->rules[i].assignments.items[j]->target->symbol;
            if (target->kind == SYMBOL_PARAMETER)
                is_set[target->index] = true;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < events->count; i++)
        count += alarm_of(events, i, is_set).time != NULL;
    for (size_t i = 0; count > MOST_LEFT_AS_SWITCHES && i < events->count; i++) {
        events->items[i].alarm = alarm_of(events, i, is_set);
        if (events->items[i].alarm.time)
            events->rules[i].condition = NULL;
    }
}

bool alarm_time(const Event *event, Expander *constants, const Settings *settings, double *time) {
    const Alarm *alarm = &event->alarm;
    *time = expand(constants, alarm->time, NULL).number;
    const double since_start = alarm->side * (*time - settings->t_start),
                 until_end = alarm->side * (settings->t_end - *time);
    if (alarm->is_strict ? since_start >= 0 : since_start > 0)
        return alarm->is_strict ? until_end > 0 : until_end >= 0;
    const bool holds_at_start = !isnan(*time);
    *time = settings->t_start;
    return holds_at_start && event->at_start;
}
