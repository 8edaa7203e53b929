#include "solver/schemes/one_step.h"

OneStep one_step_create(Arena *arena, Workspace *w, const StepRegisters *at,
                        const Attempt *attempt) {
    return (OneStep){w, at, attempt, .r = w->system->registers->values,
                     .candidate = NEW(arena, double, w->system->size)};
}

void one_step_start(void *self) {
    const OneStep *o = self;
    Workspace *w = o->workspace;
    o->r[o->at->rtol.at] = w->settings->rtol;
    workspace_take_over(w, one_step_vector(o, o->at->state), o->candidate,
                        one_step_vector(o, o->at->deviation), false);
    if (w->settings->code->system.has_nonnegative)
        w->candidate.lowest = one_step_vector(o, o->at->lowest);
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
    return predictive_accept(&o->control, o->workspace->candidate.error, k, o->attempt->order);
}

double one_step_ratio_after_rejecting(void *self) {
    OneStep *o = self;
    return predictive_reject(&o->control, o->workspace->candidate.error, o->attempt->order);
}

bool one_step_run_checked(OneStep *o, const Program *program) {
    Workspace *w = o->workspace;
    w->lane.values = NULL;
    for (const Instruction *i = program->code;
         (i = program_interpret_part(program, i, w->system->registers))->op == OP_RUN; i++)
        if (!(i->at[TO] == RUN_RHS ? workspace_check_finite(w, w->system->y) &&
                                         workspace_evaluate(w, o->r[w->settings->code->system.time])
                                   : o->perform(o, (Callee)i->at[TO])))
            return false;
    return true;
}

void one_step_fetch(const OneStep *o, const Ref *stages, size_t count) {
    Workspace *w = o->workspace;
    for (size_t i = 0; w->lane.values && i <= count; i++)
        lane_fetch(&w->lane, o->r, (i < count ? stages[i] : o->at->before).at, w->system->size);
    w->lane.values = NULL;
}

HOT_INLINE void copy_terms(size_t n, const OneStep *o, const Ref *F, FinishedStep *step) {
    for (int j = 0; j <= step->degree; j++) {
        const double *from = one_step_vector(o, j > 0 ? F[j - 1] : o->at->before);
        double *restrict to = step->terms + (size_t)j * n;
        for (size_t i = 0; i < n; i++)
            to[i] = from[i];
    }
}

void one_step_set_polynomial(const OneStep *o, const Ref *F, int count, unsigned reversed,
                             FinishedStep *step) {
    const double scale = 1 / step->length;
    step->degree = count;
    for (int j = 0; j < count; j++) {
        step->node[j] = reversed >> j & 1 ? 0 : step->length;
        step->scale[j] = reversed >> j & 1 ? -scale : scale;
    }
    WITH_SIZE(step->size, copy_terms(N, o, F, step));
}
