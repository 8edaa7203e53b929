#include "solver/schemes/one_step.h"

// In atols. The stages of a stiff state swing about its value by several times its error. To lift
// them would undo the method's damping, and keep them swinging.
#define STAGE_OVERSHOOT 10

void one_step_create(Arena *arena, OneStep *o, Workspace *w, const StepRegisters *at,
                     const Attempt *attempt) {
    *o = (OneStep){w,
                   at,
                   attempt,
                   w->system->registers->values,
                   .held = NEW(arena, bool, w->system->size),
                   .was_pushed = NEW(arena, bool, w->system->size)};
}

void one_step_start(void *self) {
    const OneStep *o = self;
    Workspace *w = o->workspace;
    memset(o->held, 0, w->system->size * sizeof *o->held);
    o->r[o->at->rtol.at] = w->settings->rtol;
    w->state = one_step_vector(o, o->at->state);
    w->deviation =
        memset(one_step_vector(o, o->at->deviation), 0, w->system->size * sizeof(double));
}

void one_step_restart(void *self, const double *f) {
    (void)f;
    ((OneStep *)self)->control = PREDICTIVE_START;
}

void one_step_report(const void *self, StepReport *report) {
    report->order = ((const OneStep *)self)->attempt->order;
}

double one_step_ratio_after_accepting(void *self, double k) {
    OneStep *o = self;
    return predictive_accept(&o->control, o->workspace->error, k, o->attempt->order);
}

double one_step_ratio_after_rejecting(void *self) {
    OneStep *o = self;
    return predictive_reject(&o->control, o->workspace->error, o->attempt->order);
}

void one_step_fetch(const OneStep *o, const Ref *stages, size_t count) {
    const Workspace *w = o->workspace;
    for (size_t i = 0; w->lane.values && i <= count; i++)
        lane_fetch(&w->lane, o->r, (i < count ? stages[i] : o->at->before).at, w->system->size);
}

bool one_step_went_negative(const OneStep *o) {
    const System *system = o->workspace->system;
    const bool *nonnegative = o->workspace->settings->nonnegative;
    // A state that was not listed cannot be pushed down, and only rounding takes it below zero.
    const double *lowest = o->workspace->settings->code->system.has_nonnegative
                               ? one_step_vector(o, o->at->lowest)
                               : system->y;
    const double *atol = o->workspace->atol;
    // After a state has been lifted, only a checked attempt goes back onto the constraints, or has
    // the slope that belongs to its end.
    const double slack = o->workspace->constraints || o->attempt->carries_slope ? 0 : 1;
    for (size_t i = 0; nonnegative && i < system->size; i++)
        if (nonnegative[i] &&
            (lowest[i] < -STAGE_OVERSHOOT * atol[i] || system->y[i] < -slack * atol[i]))
            return true;
    return false;
}

// Only a state that began the step at zero is held. For one that is still falling, a jump in its
// rate would throw it back up in every step.
void one_step_hold(OneStep *o) {
    const System *system = o->workspace->system;
    const Settings *settings = o->workspace->settings;
    const double *before = one_step_vector(o, o->at->before);
    double *f = o->r + settings->code->system.rhs->results;
    for (size_t i = 0; settings->nonnegative && i < system->size; i++) {
        const bool is_pushed =
            settings->nonnegative[i] && system->y[i] <= 0 && o->workspace->direction * f[i] < 0;
        o->was_pushed[i] |= is_pushed;
        o->held[i] = is_pushed && before[i] <= 0;
        if (o->held[i])
            f[i] = 0;
    }
}

// Rounding must not lift a state that has reached zero off it again.
static void settle_at_zero(const OneStep *o) {
    const Workspace *w = o->workspace;
    for (size_t i = 0; w->settings->nonnegative && i < w->system->size; i++)
        if (o->was_pushed[i] && w->system->y[i] > 0 && w->system->y[i] <= w->settings->atol[i])
            w->system->y[i] = 0;
}

// In tolerances, and squared.
static double overshoot(const OneStep *o) {
    const Workspace *w = o->workspace;
    if (!w->settings->code->system.has_nonnegative)
        return 0;
    const double *before = one_step_vector(o, o->at->before),
                 *lowest = one_step_vector(o, o->at->lowest),
                 *atol = one_step_vector(o, o->at->atol);
    double worst = 0;
    for (size_t i = 0; w->settings->nonnegative && i < w->system->size; i++)
        if (o->was_pushed[i] && before[i] > 0)
            worst = larger(-lowest[i] / (atol[i] + w->settings->rtol * before[i]), worst);
    return worst * worst;
}

double one_step_checked_error(const OneStep *o) {
    return larger(overshoot(o), o->r[o->at->error.at]);
}

static bool evaluate_checked(OneStep *o) {
    Workspace *w = o->workspace;
    settle_at_zero(o);
    if (!workspace_check_candidate(w) ||
        !workspace_evaluate(w, o->r[w->settings->code->system.time]))
        return false;
    one_step_hold(o);
    return true;
}

bool one_step_run_checked(OneStep *o, const Program *program,
                          bool (*perform)(void *self, Callee callee)) {
    const Registers *registers = o->workspace->system->registers;
    o->workspace->lane.values = NULL;
    memset(o->was_pushed, 0, o->workspace->system->size * sizeof *o->was_pushed);
    for (const Instruction *i = program->code;
         (i = program_interpret_part(program, i, registers))->op == OP_RUN; i++)
        if (!(i->at[TO] == RUN_RHS ? evaluate_checked(o) : perform(o, (Callee)i->at[TO])))
            return false;
    settle_at_zero(o);
    return true;
}
