#include "study/run/diagnosis.h"

#include "io/number.h"
#include "study/run/event_findings.h"

// A state blows up if it is growing by a factor of e within this fraction of the time so far.
#define BLOW_UP_TIME 1e-6
// Rounding limits the step size if in one step it comes to this fraction of the tolerance.
#define ROUNDING_FRACTION 0.1
// A start this many spans from zero costs t a good part of its digits.
#define LATE_START 1e4

static FailedRun failed_run(Run *whole, Arena *arena) {
    return (FailedRun){whole,
                       arena,
                       whole->evaluator.model,
                       &whole->setup->settings,
                       run_failure(whole),
                       &whole->trajectory.point};
}

static double rate_at_fault(const FailedRun *run) {
    System *system = &run->whole->evaluator.system;
    memcpy(system->y, run->point->y, system->size * sizeof(double));
    system->evaluate(system->context, run->point->t);
    return system->f[run->failure->state];
}

static bool blows_up(const FailedRun *run) {
    const double y = run->point->y[run->failure->state],
                 growth = rate_at_fault(run) / y * (run->point->t - run->settings->t_start);
    return run->failure->rejection == REJECT_OVERFLOW || fabs(y) > sqrt(DBL_MAX) ||
           (y != 0 && growth * BLOW_UP_TIME > 1);
}

static bool loses_root(const FailedRun *run) {
    return row_is_algebraic(&run->model->pattern, run->failure->state) &&
           run->failure->rejection != REJECT_NOT_FINITE && run->failure->cause != FAILURE_MIN_STEP;
}

static bool leaves_table(const FailedRun *run, Fault *fault) {
    const Failure *failure = run->failure;
    *fault = run->whole->outside;
    if (failure->cause == FAILURE_TABLE)
        return true;
    if (failure->cause == FAILURE_ASSIGNMENT)
        return trace_bad_assignment(run, fault) && fault->table;
    const double t = instants_switch_time(&run->whole->trajectory.instants, failure->trial_t);
    return failure->cause <= FAILURE_MIN_STEP && failure->rejection == REJECT_NOT_FINITE &&
           fault_find_table(run->whole->setup->arena, run->model,
                            &run->model->rates[failure->state], &(double){NAN}, 1,
                            evaluator_parameters(&run->whole->evaluator), t, failure->trial_y,
                            fault);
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

// Whether the rate at fault has a value once the states that are below zero are multiplied by this.
static bool has_value_with_negatives_times(const FailedRun *run, double factor) {
    const Failure *failure = run->failure;
    double *y = NEW(run->arena, double, run->model->size);
    for (size_t i = 0; i < run->model->size; i++)
        y[i] = failure->trial_y[i] * (failure->trial_y[i] < 0 ? factor : 1);
    return !fault_find(run->arena, run->model, &run->model->rates[failure->state], 1,
                       evaluator_parameters(&run->whole->evaluator), failure->trial_t, y,
                       &(Fault){0});
}

static const char *advice_for_no_value(const FailedRun *run, const Fault *fault) {
    if (fault->overflow)
        return "the numbers overflow: check the model's signs and scales, or take a smaller step";
    if (run->failure->cause == FAILURE_START)
        return "check the values that the run starts or restarts from, and the parameters";
    const bool edge_is_zero = has_value_with_negatives_times(run, -1) &&
                              !has_value_with_negatives_times(run, DBL_EPSILON);
    return edge_is_zero
               ? "the solution reaches the edge of where the equations are defined; if a state "
                 "must not go below zero, list it in 'nonnegative'"
               : "the solution reaches the edge of where the equations are defined; if it should "
                 "stay there, bound the argument, as in sqrt(max(u, 0)); or stop the run with an "
                 "event";
}

static Finding find_no_value(const FailedRun *run) {
    Fault fault;
    const Failure *failure = run->failure;
    if (!fault_find(run->arena, run->model, &run->model->rates[failure->state], 1,
                    evaluator_parameters(&run->whole->evaluator), failure->trial_t,
                    failure->trial_y, &fault))
        return about_state(run, "the equations have no finite value",
                           "check where they are defined");
    return (Finding){
        fault.place,
        arena_format(run->arena, "%s in the equation of '%s'", fault.description, state_name(run)),
        advice_for_no_value(run, &fault)};
}

static Finding find_no_memory(const FailedRun *run) {
    (void)run;
    return (Finding){NOWHERE, "out of memory for the factors of the Newton matrix",
                     "use a smaller model, or raise the memory limit (ulimit -v)"};
}

static Finding find_lost_root(const FailedRun *run) {
    return about_state(
        run, "an algebraic equation loses its root, or no longer fixes its unknown",
        run->failure->cause == FAILURE_STEP
            ? "try a smaller step; if that fails too, the model has no solution past this time"
            : "the root may turn back here, or run off to infinity; if the unknown should jump to "
              "another, make it a fast state: eps*z' = ...");
}

static Finding find_blow_up(const FailedRun *run) {
    return about_state(
        run, "the solution blows up",
        run->failure->cause == FAILURE_STEP
            ? "either the true solution grows without bound, or the method is "
              "unstable at this step: try a smaller one"
            : "it may end at this time; check the model's signs, end the run sooner, "
              "or stop it with an event");
}

static Finding find_unsolved_step(const FailedRun *run) {
    return about_state(run,
                       run->failure->rejection == REJECT_SINGULAR
                           ? "the Newton matrix is singular"
                           : "Newton's method finds no solution for the step",
                       "try a smaller step, or -s step= to let the solver choose; if that fails "
                       "too, the solution may blow up here");
}

static Finding find_min_step(const FailedRun *run) {
    return about_state(run, "the step would have to go below min_step",
                       "lower min_step, or loosen the tolerance");
}

static Finding find_singularity(const FailedRun *run) {
    return about_state(
        run,
        arena_format(run->arena,
                     "the step has shrunk to nothing, at a likely singularity (a derivative is %g)",
                     rate_at_fault(run)),
        "look for a division by something that reaches zero; otherwise loosen the tolerance");
}

static Finding find_tight_tolerance(const FailedRun *run) {
    return about_state(run, "the tolerance is too tight for double precision",
                       "use an rtol of 1e-14 or more");
}

static bool is_limited_by_rounding(const FailedRun *run) {
    Stepper *stepper = &run->whole->trajectory.stepper;
    const size_t i = run->failure->state;
    if (!run->settings->control->has_tolerances || run->model->size == 0)
        return false;
    formulas_round_rates(&stepper->guards.formulas, run->point->t, run->point->y);
    const double tolerance =
        stepper->workspace.atol[i] + run->settings->rtol * fabs(run->point->y[i]);
    return formulas_rate(&stepper->guards.formulas, i).error * stepper->step.k >
           ROUNDING_FRACTION * tolerance;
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

static const char *advice_for_rounding(const FailedRun *run) {
    const NodeId rate = run->model->rates[run->failure->state];
    const bool starts_late =
        fabs(run->settings->t_start) > LATE_START * settings_span(run->settings);
    return starts_late && graph_at(&run->model->graph, rate)->flags & ON_TIME
               ? "the rounding of so large a t holds the steps back; count time from the start of "
                 "the run, or loosen the tolerance"
               : "rounding in its rate holds the steps back; rewrite a formula that cancels, or "
                 "loosen the tolerance";
}

static Finding find_step_limit(const FailedRun *run) {
    const char *advice =
        !run->settings->control->varies_step ? "raise max_steps, or take a larger step"
        : is_limited_by_rounding(run)        ? advice_for_rounding(run)
        : !run->settings->method->solves
            ? "raise max_steps; or the problem is stiff, and wants method = \"auto\""
            : "raise max_steps, or loosen the tolerance";
    return about_state(run,
                       arena_format(run->arena, "the limit of max_steps = %s is reached",
                                    NUMBER_TEXT(run->settings->max_steps)),
                       advice);
}

static Finding find_below_atol(const FailedRun *run) {
    const size_t state = run->whole->below_atol;
    const Element *element = layout_state(&run->model->layout, state);
    return (Finding){element->statement->target->place,
                     arena_format(run->arena,
                                  "the state '%s' was below atol = %g, where its error is not "
                                  "controlled, and that led the run astray",
                                  element_name(run->arena, element), run->settings->atol[state]),
                     "use -s atol= for a tolerance that follows each state's size, or give a "
                     "smaller one"};
}

static Finding find_outside_table(const FailedRun *run) {
    Fault fault;
    leaves_table(run, &fault);
    return (Finding){
        fault.place, arena_format(run->arena, "%s", fault.description),
        "add rows, end the run sooner, or give the table outside = \"hold\" or \"repeat\""};
}

static Finding find_spurious(const FailedRun *run) {
    return about_state(run,
                       "the run has become inaccurate and broken down, where a tighter one goes on",
                       "add -s accuracy=1e-3, and befint will find settings that meet it");
}

// A sweep wants the word for every run that fails, and the explanation only for the first.
typedef Finding Finder(const FailedRun *run);
typedef struct {
    const char *word;
    Finder *finder;
} Diagnosis;

// For a step that failed, and could not be made any shorter.
static Diagnosis diagnose_step(const FailedRun *run) {
    if (run->failure->rejection == REJECT_MEMORY)
        return (Diagnosis){"memory", find_no_memory};
    if (loses_root(run))
        return (Diagnosis){"constraint", find_lost_root};
    if (blows_up(run))
        return (Diagnosis){"blowup", find_blow_up};
    if (run->failure->rejection == REJECT_NOT_FINITE)
        return (Diagnosis){"nan", find_no_value};
    switch (run->failure->cause) {
    case FAILURE_STEP: return (Diagnosis){"newton", find_unsolved_step};
    case FAILURE_MIN_STEP: return (Diagnosis){"min_step", find_min_step};
    default: return (Diagnosis){"singularity", find_singularity};
    }
}

static Diagnosis diagnose(Run *whole) {
    const FailedRun run = failed_run(whole, NULL);
    if (leaves_table(&run, &(Fault){0}))
        return (Diagnosis){"table", find_outside_table};
    if (whole->below_atol != SIZE_MAX)
        return (Diagnosis){"atol", find_below_atol};
    switch (run.failure->cause) {
    case FAILURE_START: return (Diagnosis){"nan", find_no_value};
    case FAILURE_NO_ROOT: return (Diagnosis){"constraint", find_no_root};
    case FAILURE_MAX_STEPS: return (Diagnosis){"max_steps", find_step_limit};
    case FAILURE_TOLERANCE: return (Diagnosis){"tolerance", find_tight_tolerance};
    case FAILURE_PILE_UP: return (Diagnosis){"pileup", find_pile_up};
    case FAILURE_REPEATS: return (Diagnosis){"pileup", find_endless_repeats};
    case FAILURE_PENDING: return (Diagnosis){"pileup", find_too_many_pending};
    case FAILURE_DELAY: return (Diagnosis){"delay", find_bad_timing};
    case FAILURE_PRIORITY: return (Diagnosis){"nan", find_bad_timing};
    case FAILURE_CHATTER: return (Diagnosis){"chatter", find_chatter};
    case FAILURE_AMBIGUOUS: return (Diagnosis){"chatter", find_ambiguous_sliding};
    case FAILURE_ASSIGNMENT: return (Diagnosis){"nan", find_bad_assignment};
    default: return diagnose_step(&run);
    }
}

const char *failure_word(Run *whole) {
    return diagnose(whole).word;
}

static void explain(Run *whole, Finder *finder, Error *error) {
    Arena *arena = arena_child(whole->setup->arena);
    const FailedRun run = failed_run(whole, arena);
    const Finding finding = finder(&run);
    const char *step = run.failure->step > 0
                           ? arena_format(arena, "step size %.3g", run.failure->step)
                       : run_work(whole)->steps > 0 ? "between steps"
                                                    : "before any step";
    error_set(error, run.failure->rejection == REJECT_MEMORY ? STATUS_SYSTEM : STATUS_FAILED,
              finding.place, "failed at t = %s (%s): %s\n%s", NUMBER_TEXT(run.point->t), step,
              finding.what, finding.advice);
    arena_destroy(arena);
}

void failure_explain(Run *whole, Error *error) {
    explain(whole, diagnose(whole).finder, error);
}

void failure_explain_spurious(Run *whole, Error *error) {
    explain(whole, find_spurious, error);
}
