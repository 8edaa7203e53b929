#include "study/run/diagnosis.h"

#include "io/number.h"
#include "model/fault.h"

#define BLOW_UP_TIME 1e-6
#define FELT_SHARE 0.1 // of the tolerance

typedef struct {
    Runner *runner;
    Arena *arena;
    const Model *model;
    const Settings *settings;
    const Failure *failure;
    const Point *point;
} FailedRun;

typedef struct {
    Place place;
    const char *what, *advice;
} Finding;

static FailedRun failed_run(Runner *runner, Arena *arena) {
    return (FailedRun){runner,
                       arena,
                       runner->evaluator.model,
                       &runner->setup.settings,
                       trajectory_failure(&runner->trajectory),
                       &runner->trajectory.point};
}

static double rate_at_fault(const FailedRun *run) {
    System *system = &run->runner->evaluator.system;
    memcpy(system->y, run->point->y, system->size * sizeof(double));
    system->evaluate(system->context, run->point->t);
    return system->f[run->failure->state];
}

static bool blows_up(const FailedRun *run) {
    const double y = run->point->y[run->failure->state],
                 growth = rate_at_fault(run) / y * (run->point->t - run->settings->t_start);
    return run->failure->trouble == TROUBLE_OVERFLOW || fabs(y) > sqrt(DBL_MAX) ||
           growth * BLOW_UP_TIME > 1;
}

static bool loses_root(const FailedRun *run) {
    return row_is_algebraic(&run->model->pattern, run->failure->state) &&
           run->failure->trouble != TROUBLE_NOT_FINITE && run->failure->cause != FAILURE_MIN_STEP;
}

static bool leaves_table(const FailedRun *run, Fault *fault) {
    const Failure *failure = run->failure;
    *fault = run->runner->rows.outside;
    if (failure->cause == FAILURE_TABLE)
        return true;
    if (failure->cause == FAILURE_ASSIGNMENT) {
        const NodeList *values = &run->model->events[failure->culprit].parts[EVENT_VALUES];
        return fault_find(run->runner->setup.arena, run->model, values->items, values->count,
                          evaluator_parameters(&run->runner->evaluator), run->point->t,
                          run->point->y, fault) &&
               fault->table;
    }
    const double t = trajectory_switch_time(&run->runner->trajectory, failure->trial_t);
    return failure->cause <= FAILURE_MIN_STEP && failure->trouble == TROUBLE_NOT_FINITE &&
           fault_find_table(run->runner->setup.arena, run->model,
                            &run->model->rates[failure->state], &(double){NAN}, 1,
                            evaluator_parameters(&run->runner->evaluator), t, failure->trial_y,
                            fault);
}

const char *failure_word(Runner *runner) {
    const FailedRun run = failed_run(runner, NULL);
    if (leaves_table(&run, &(Fault){0}))
        return "table";
    if (runner->below_atol != SIZE_MAX)
        return "atol";
    switch (run.failure->cause) {
    case FAILURE_MAX_STEPS: return "max_steps";
    case FAILURE_TOLERANCE: return "tolerance";
    case FAILURE_REPEATS:
    case FAILURE_PENDING:
    case FAILURE_PILE_UP: return "pileup";
    case FAILURE_NO_ROOT: return "constraint";
    case FAILURE_DELAY: return "delay";
    case FAILURE_CHATTER: return "chatter";
    case FAILURE_PRIORITY:
    case FAILURE_START:
    case FAILURE_ASSIGNMENT: return "nan";
    default: break;
    }
    if (run.failure->trouble == TROUBLE_MEMORY)
        return "memory";
    if (loses_root(&run))
        return "constraint";
    if (blows_up(&run))
        return "blowup";
    if (run.failure->trouble == TROUBLE_NOT_FINITE)
        return "nan";
    return run.failure->cause == FAILURE_STEP       ? "newton"
           : run.failure->cause == FAILURE_MIN_STEP ? "min_step"
                                                    : "singularity";
}

static const Element *state_at_fault(const FailedRun *run) {
    return layout_state(&run->model->layout, run->failure->state);
}
static const char *state_name(const FailedRun *run) {
    return element_name(run->arena, state_at_fault(run));
}

static Finding about_state(const FailedRun *run, const char *what, const char *advice) {
    if (run->model->size == 0)
        return (Finding){NOWHERE, what, advice};
    const char *state = arena_format(run->arena, "%s; the state at fault is '%s' = %g", what,
                                     state_name(run), run->point->y[run->failure->state]);
    return (Finding){state_at_fault(run)->statement->target->place, state, advice};
}

static Finding find_no_value(const FailedRun *run) {
    Fault fault;
    const Failure *failure = run->failure;
    if (!fault_find(run->arena, run->model, &run->model->rates[failure->state], 1,
                    evaluator_parameters(&run->runner->evaluator), failure->trial_t,
                    failure->trial_y, &fault))
        return about_state(run, "the equations have no finite value",
                           "check where they are defined");
    const char *advice =
        fault.overflow
            ? "the numbers overflow: check the model's signs and scales, or take a smaller step"
        : failure->cause == FAILURE_START
            ? "check the values that the run starts or restarts from, and the parameters"
            : "the solution reaches the edge of where the equations are defined; if a state must "
              "not go below zero, list it in 'nonnegative'";
    return (Finding){
        fault.place,
        arena_format(run->arena, "%s in the equation of '%s'", fault.description, state_name(run)),
        advice};
}

static Finding find_bad_step(const FailedRun *run) {
    const Failure *failure = run->failure;
    const bool is_fixed = failure->cause == FAILURE_STEP;
    if (failure->trouble == TROUBLE_MEMORY)
        return (Finding){NOWHERE, "out of memory for the factors of the Newton matrix",
                         "use a smaller model, or raise the memory limit (ulimit -v)"};
    if (loses_root(run))
        return about_state(
            run, "an algebraic equation loses its root, or no longer fixes its unknown",
            is_fixed
                ? "try a smaller step; if that fails too, the model has no solution past this time"
                : "the root may turn back here, or run off to infinity; if the unknown should jump "
                  "to another, make it a fast state: eps*z' = ...");
    if (blows_up(run))
        return about_state(run, "the solution blows up",
                           is_fixed ? "either the true solution grows without bound, or the method "
                                      "is unstable at this step: try a smaller one"
                                    : "it may end at this time; check the model's signs, end the "
                                      "run sooner, or stop it with an event");
    if (failure->trouble == TROUBLE_NOT_FINITE)
        return find_no_value(run);
    if (is_fixed)
        return about_state(run,
                           failure->trouble == TROUBLE_SINGULAR
                               ? "the Newton matrix is singular"
                               : "Newton's method finds no solution for the step",
                           "try a smaller step, or -s step= to let the solver choose; if that "
                           "fails too, the solution may blow up here");
    if (failure->cause == FAILURE_MIN_STEP)
        return about_state(run, "the step would have to go below min_step",
                           "lower min_step, or loosen the tolerance");
    return about_state(
        run,
        arena_format(run->arena,
                     "the step has shrunk to nothing, at a likely singularity (a derivative is %g)",
                     rate_at_fault(run)),
        "look for a division by something that reaches zero; otherwise loosen the tolerance");
}

static bool is_held_back_by_rounding(const FailedRun *run) {
    Stepper *stepper = &run->runner->trajectory.stepper;
    const size_t i = run->failure->state;
    if (run->settings->control != CONTROL_SMOOTH || run->model->size == 0)
        return false;
    formulas_round_rates(&stepper->guards.formulas, run->point->t, run->point->y);
    const double tolerance =
        stepper->workspace.atol[i] + run->settings->rtol * fabs(run->point->y[i]);
    return formulas_rate(&stepper->guards.formulas, i).error * stepper->step.k >
           FELT_SHARE * tolerance;
}

static Finding find_no_root(const FailedRun *run) {
    size_t state = run->failure->state;
    while (!run->model->algebraic[state])
        state = (state + 1) % run->model->size;
    const Element *element = layout_state(&run->model->layout, state);
    return (Finding){
        element->statement->target->place,
        arena_format(run->arena, "no root of the algebraic equations is found from '%s' = %g",
                     element_name(run->arena, element), run->point->y[state]),
        run->failure->step > 0
            ? "an event or a switch has left them without one nearby; an event can set a better "
              "guess"
            : "give a nearer guess in 'initial'; or there is no root, or the equations do not fix "
              "their unknowns, which makes the system one of higher index"};
}

static Finding find_step_limit(const FailedRun *run) {
    const char *advice =
        run->settings->control == CONTROL_FIXED ? "raise max_steps, or take a larger step"
        : is_held_back_by_rounding(run) ? "rounding in its rate holds the steps back; rewrite a "
                                          "formula that cancels, or loosen the tolerance"
        : !run->settings->method->solves
            ? "raise max_steps; or the problem is stiff, and wants method = \"auto\""
            : "raise max_steps, or loosen the tolerance";
    return about_state(run,
                       arena_format(run->arena, "the limit of max_steps = %s is reached",
                                    NUMBER_TEXT(run->settings->max_steps)),
                       advice);
}

static Finding find_bad_assignment(const FailedRun *run) {
    const Event *event = &run->runner->setup.compiled->problem->events.items[run->failure->culprit];
    const NodeList *values = &run->model->events[run->failure->culprit].parts[EVENT_VALUES];
    Fault fault = {event->place, false, "it is not finite", NULL};
    fault_find(run->arena, run->model, values->items, values->count,
               evaluator_parameters(&run->runner->evaluator), run->point->t, run->point->y, &fault);
    return (Finding){fault.place,
                     arena_format(run->arena, "the event '%s' cannot set its value: %s",
                                  event->name, fault.description),
                     "check its 'set'"};
}

static Finding find_pile_up(const FailedRun *run) {
    const Event *event = &run->runner->setup.compiled->problem->events.items[run->failure->culprit];
    return (Finding){
        event->place,
        arena_format(run->arena,
                     "the event '%s' piles up: it fires again and again with no time in between",
                     event->name),
        "the model has no solution past this time; add an event that stops the run, or brings the "
        "motion to rest, once it is small"};
}

static Finding find_overrun(const FailedRun *run) {
    const Event *event = &run->runner->setup.compiled->problem->events.items[run->failure->culprit];
    if (run->failure->cause == FAILURE_REPEATS)
        return (Finding){
            event->place,
            arena_format(run->arena,
                         "the event '%s' repeats past the limit of %d times in one instant",
                         event->name, MAX_REPEATS),
            "events set each other off in a circle; make their conditions end it, or remove "
            "'repeats'"};
    return (Finding){
        event->place,
        arena_format(
            run->arena,
            "the event '%s' passes the limit of %d pending firings, or of %d values kept for them",
            event->name, MAX_PENDING_FIRINGS, MAX_KEPT_VALUES),
        "shorten its delay, or trigger it less often"};
}

static Finding find_bad_timing(const FailedRun *run) {
    const EventList *events = &run->runner->setup.compiled->problem->events;
    const size_t i = run->failure->culprit;
    const bool is_delay = run->failure->cause == FAILURE_DELAY;
    System *system = &run->runner->evaluator.system;
    memcpy(system->y, run->point->y, system->size * sizeof(double));
    const double value = *system->read_event(
        system->context, i, is_delay ? EVENT_DELAY : EVENT_PRIORITY, run->point->t);
    return (Finding){(is_delay ? events->rules[i].delay : events->rules[i].priority)->place,
                     arena_format(run->arena, "the event '%s' has a %s of %s",
                                  events->items[i].name, is_delay ? "delay" : "priority",
                                  NUMBER_TEXT(value)),
                     is_delay ? "a delay must be zero or more; max(..., 0) makes it so"
                              : "a priority must be a number; check where its formula is defined"};
}

static Finding find_chatter(const FailedRun *run) {
    const Expr *expr = model_origin(run->model, run->model->holds.items[run->failure->culprit]);
    const int length =
        (int)size_min(size_min((size_t)expr->length, strcspn(expr_text(expr), "\n")), 80);
    return (Finding){
        expr->place,
        arena_format(run->arena,
                     "the switch %.*s chatters: it flips again and again with no time in between",
                     length, expr_text(expr)),
        "each side drives the solution back to the other; smooth it, as tanh(v/1e-6) smooths a "
        "sign, or model sticking or hysteresis with events"};
}

static Finding find_below_atol(const FailedRun *run) {
    const size_t state = run->runner->below_atol;
    const Element *element = layout_state(&run->model->layout, state);
    return (Finding){element->statement->target->place,
                     arena_format(run->arena,
                                  "the state '%s' was below atol = %g, where its error is not "
                                  "controlled, and that led the run astray",
                                  element_name(run->arena, element), run->settings->atol[state]),
                     "use -s atol= for a tolerance that follows each state's size, or give a "
                     "smaller one"};
}

static Finding find(const FailedRun *run) {
    Fault fault;
    if (leaves_table(run, &fault))
        return (Finding){
            fault.place, arena_format(run->arena, "%s", fault.description),
            "add rows, end the run sooner, or give the table outside = \"hold\" or \"repeat\""};
    if (run->runner->below_atol != SIZE_MAX)
        return find_below_atol(run);
    switch (run->failure->cause) {
    case FAILURE_START: return find_no_value(run);
    case FAILURE_NO_ROOT: return find_no_root(run);
    case FAILURE_MAX_STEPS: return find_step_limit(run);
    case FAILURE_TOLERANCE:
        return about_state(run, "the tolerance is too tight for double precision",
                           "use an rtol of 1e-14 or more");
    case FAILURE_PILE_UP: return find_pile_up(run);
    case FAILURE_REPEATS:
    case FAILURE_PENDING: return find_overrun(run);
    case FAILURE_DELAY:
    case FAILURE_PRIORITY: return find_bad_timing(run);
    case FAILURE_CHATTER: return find_chatter(run);
    case FAILURE_ASSIGNMENT: return find_bad_assignment(run);
    default: return find_bad_step(run);
    }
}

static Finding find_spurious(const FailedRun *run) {
    return about_state(run,
                       "the run has become inaccurate and broken down, where a tighter one goes on",
                       "add -s accuracy=1e-3, and befint will find settings that meet it");
}

static void explain(Runner *runner, Finding (*finder)(const FailedRun *), Error *error) {
    Arena *arena = arena_child(runner->setup.arena);
    const FailedRun run = failed_run(runner, arena);
    const Finding finding = finder(&run);
    const char *step = run.failure->step > 0
                           ? arena_format(arena, "step size %.3g", run.failure->step)
                       : trajectory_work(&runner->trajectory)->steps > 0 ? "between steps"
                                                                         : "before any step";
    error_set(error, run.failure->trouble == TROUBLE_MEMORY ? STATUS_SYSTEM : STATUS_FAILED,
              finding.place, "failed at t = %s (%s): %s\n%s", NUMBER_TEXT(run.point->t), step,
              finding.what, finding.advice);
    arena_destroy(arena);
}

void failure_explain(Runner *runner, Error *error) {
    explain(runner, find, error);
}

void failure_explain_spurious(Runner *runner, Error *error) {
    explain(runner, find_spurious, error);
}
