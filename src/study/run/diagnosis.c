// Puts a failure into words: when, in which state or operation, the likely cause, and what to try.
#include "io/number.h"
#include "model/fault.h"
#include "study/run/runner.h"

// A state blows up if its own growth would double it in this share of the time so far.
#define BLOW_UP_TIME 1e-6

typedef struct {
    Runner *runner;
    Arena *arena;
    const Model *model;
    const Settings *settings;
    const Failure *failure;
    const Point *point;
} Case;

typedef struct {
    Place place;
    const char *what, *advice;
} Finding;

static Case case_of(Runner *runner, Arena *arena) {
    return (Case){runner,
                  arena,
                  runner->evaluator.model,
                  &runner->setup.settings,
                  trajectory_failure(&runner->trajectory),
                  &runner->trajectory.point};
}

static double rate_at_fault(const Case *c) {
    System *system = &c->runner->evaluator.system;
    memcpy(system->y, c->point->y, system->size * sizeof(double));
    system->evaluate(system->context, c->point->t);
    return system->f[c->failure->state];
}

static bool blows_up(const Case *c) {
    const double y = c->point->y[c->failure->state],
                 growth = rate_at_fault(c) / y * (c->point->t - c->settings->t_start);
    return c->failure->trouble == TROUBLE_OVERFLOW || fabs(y) > sqrt(DBL_MAX) ||
           growth * BLOW_UP_TIME > 1;
}

const char *failure_word(Runner *runner) {
    const Case c = case_of(runner, NULL);
    switch (c.failure->cause) {
    case FAILURE_MAX_STEPS: return "max_steps";
    case FAILURE_TOLERANCE: return "tolerance";
    case FAILURE_PILE_UP: return "pileup";
    case FAILURE_CHATTER: return "chatter";
    case FAILURE_START:
    case FAILURE_ASSIGNMENT: return "nan";
    default: break;
    }
    if (c.failure->trouble == TROUBLE_MEMORY)
        return "memory";
    if (blows_up(&c))
        return "blowup";
    if (c.failure->trouble == TROUBLE_NOT_FINITE)
        return "nan";
    return c.failure->cause == FAILURE_STEP       ? "newton"
           : c.failure->cause == FAILURE_MIN_STEP ? "min_step"
                                                  : "singularity";
}

static const Element *state_at_fault(const Case *c) {
    return layout_state(&c->model->layout, c->failure->state);
}
static const char *state_name(const Case *c) {
    return element_name(c->arena, state_at_fault(c));
}

static Finding about_state(const Case *c, const char *what, const char *advice) {
    const char *state = arena_format(c->arena, "%s; the state at fault is '%s' = %g", what,
                                     state_name(c), c->point->y[c->failure->state]);
    return (Finding){state_at_fault(c)->statement->target->place, state, advice};
}

static Finding find_no_value(const Case *c) {
    Fault fault;
    const Failure *failure = c->failure;
    if (!fault_find(c->arena, c->model, &c->model->rates[failure->state], 1,
                    evaluator_parameters(&c->runner->evaluator), failure->trial_t, failure->trial_y,
                    &fault))
        return about_state(c, "the equations have no finite value", "check where they are defined");
    const char *advice =
        fault.overflow
            ? "the numbers overflow: check the model's signs and scales, or take a smaller step"
        : failure->cause == FAILURE_START
            ? "check the values that the run starts or restarts from, and the parameters"
            : "the solution reaches the edge of where the equations are defined; if a state must "
              "not go below zero, list it in 'nonnegative'";
    return (Finding){
        fault.place,
        arena_format(c->arena, "%s in the equation of '%s'", fault.description, state_name(c)),
        advice};
}

static Finding find_bad_step(const Case *c) {
    const Failure *failure = c->failure;
    const bool is_fixed = failure->cause == FAILURE_STEP;
    if (failure->trouble == TROUBLE_MEMORY)
        return (Finding){NOWHERE, "out of memory for the factors of the Newton matrix",
                         "use a smaller model, or raise the memory limit (ulimit -v)"};
    if (blows_up(c))
        return about_state(c, "the solution blows up",
                           is_fixed ? "either the true solution grows without bound, or the method "
                                      "is unstable at this step: try a smaller one"
                                    : "it may end at this time; check the model's signs, end the "
                                      "run sooner, or stop it with an event");
    if (failure->trouble == TROUBLE_NOT_FINITE)
        return find_no_value(c);
    if (is_fixed)
        return about_state(c,
                           failure->trouble == TROUBLE_SINGULAR
                               ? "the Newton matrix is singular"
                               : "Newton's method finds no solution for the step",
                           "try a smaller step, or -s step= to let the solver choose; if that "
                           "fails too, the solution may blow up here");
    if (failure->cause == FAILURE_MIN_STEP)
        return about_state(c, "the step would have to go below min_step",
                           "lower min_step, or loosen the tolerance");
    return about_state(
        c,
        arena_format(c->arena,
                     "the step has shrunk to nothing, at a likely singularity (a derivative is %g)",
                     rate_at_fault(c)),
        "look for a division by something that reaches zero; otherwise loosen the tolerance");
}

static Finding find_step_limit(const Case *c) {
    const char *advice =
        c->settings->control == CONTROL_FIXED ? "raise max_steps, or take a larger step"
        : !c->settings->method->solves
            ? "raise max_steps; or the problem is stiff, and wants method = \"bdf\""
            : "raise max_steps, or loosen the tolerance";
    return about_state(c,
                       arena_format(c->arena, "the limit of max_steps = %s is reached",
                                    NUMBER_TEXT(c->settings->max_steps)),
                       advice);
}

static Finding find_bad_assignment(const Case *c) {
    const Event *event = &c->runner->setup.compiled->problem->events[c->failure->culprit];
    const Assignments *assignments = &c->model->assignments[c->failure->culprit];
    Fault fault = {event->place, false, "it is not finite"};
    fault_find(c->arena, c->model, assignments->values.items, assignments->values.count,
               evaluator_parameters(&c->runner->evaluator), c->point->t, c->point->y, &fault);
    return (Finding){fault.place,
                     arena_format(c->arena, "the event '%s' cannot set its value: %s", event->name,
                                  fault.description),
                     "check its 'set'"};
}

static Finding find_pile_up(const Case *c) {
    const Event *event = &c->runner->setup.compiled->problem->events[c->failure->culprit];
    return (Finding){
        event->place,
        arena_format(c->arena,
                     "the event '%s' piles up: it fires again and again with no time in between",
                     event->name),
        "the model has no solution past this time; add an event that stops the run, or brings the "
        "motion to rest, once it is small"};
}

static Finding find_chatter(const Case *c) {
    const Expr *expr = model_origin(c->model, c->model->holds.items[c->failure->culprit]);
    const int length =
        (int)size_min(size_min((size_t)expr->length, strcspn(expr_text(expr), "\n")), 80);
    return (Finding){
        expr->place,
        arena_format(c->arena,
                     "the switch %.*s chatters: it flips again and again with no time in between",
                     length, expr_text(expr)),
        "each side drives the solution back to the other; smooth it, as tanh(v/1e-6) smooths a "
        "sign, or model sticking or hysteresis with events"};
}

static Finding find(const Case *c) {
    switch (c->failure->cause) {
    case FAILURE_START: return find_no_value(c);
    case FAILURE_MAX_STEPS: return find_step_limit(c);
    case FAILURE_TOLERANCE:
        return about_state(c, "the tolerance is too tight for double precision",
                           "use an rtol of 1e-14 or more");
    case FAILURE_PILE_UP: return find_pile_up(c);
    case FAILURE_CHATTER: return find_chatter(c);
    case FAILURE_ASSIGNMENT: return find_bad_assignment(c);
    default: return find_bad_step(c);
    }
}

void failure_explain(Runner *runner, Error *error) {
    Arena *arena = arena_child(runner->setup.arena);
    const Case c = case_of(runner, arena);
    const Finding finding = find(&c);
    const char *step = c.failure->step > 0 ? arena_format(arena, "step size %.3g", c.failure->step)
                                           : "before any step";
    error_set(error, c.failure->trouble == TROUBLE_MEMORY ? STATUS_SYSTEM : STATUS_FAILED,
              finding.place, "failed at t = %s (%s): %s\n%s", NUMBER_TEXT(c.point->t), step,
              finding.what, finding.advice);
    arena_destroy(arena);
}
