// The default method: dop853 while the problem is not stiff, and an implicit method while it is.
// Algebraic equations make it stiff for good.
#include "base/norm.h"
#include "solver/schemes/multistep.h"
#include "solver/schemes/stiffness.h"
#include "solver/workspace/solver_code.h"

extern const Scheme dop853_scheme, rodas5p_scheme;

enum { POWER_ITERATIONS = 4 }; // only the order of magnitude matters
// bdf starts at first order, with far shorter steps than dop853 was taking.
#define BDF_START_RATIO 0.01
// A system that needs bdf is large, so trying dop853 first is costly. It starts with bdf if the
// mean decay rate times the span is over this, where dop853 would need some hundreds of steps.
#define SURELY_STIFF 2000

typedef struct {
    MethodId method;
    const Scheme *scheme;
    void *self; // made on first use
} Member;

typedef struct {
    Arena *arena;
    Workspace *workspace;
    Member dop853, rodas5p, bdf, *implicit, *current;
    StiffnessPolicy policy;
    double *initial;          // the state, until a member has it
    double *vector, *product; // for the power method
} Auto;

static void prepare(SolverCode *code) {
    dop853_scheme.prepare(code);
    if (code->choice.suits_rodas5p)
        rodas5p_scheme.prepare(code);
}

static void *create(Arena *arena, Workspace *w) {
    Auto *a = NEW(arena, Auto, 1);
    *a = (Auto){arena,
                w,
                {METHOD_DOP853, &dop853_scheme, NULL},
                {METHOD_RODAS5P, &rodas5p_scheme, NULL},
                {METHOD_BDF, &multistep_scheme, NULL},
                .initial = NEW(arena, double, w->system->size),
                .vector = NEW(arena, double, w->system->size),
                .product = NEW(arena, double, w->system->size)};
    return a;
}

static void hand_over(Auto *a) {
    Workspace *w = a->workspace;
    const double *state = w->state;
    Member *member = a->current = a->policy.is_stiff ? a->implicit : &a->dop853;
    if (!member->self)
        member->self = member->scheme->create(a->arena, w);
    w->candidate.method = member->method;
    member->scheme->start(member->self);
    memcpy(w->state, state, w->system->size * sizeof *state);
    w->lane.values = NULL;
}

// Without constraints, no member is in charge until the first attempt has seen the problem.
static void start(void *self) {
    Auto *a = self;
    const Settings *settings = a->workspace->settings;
    // A library's factorisation is too dear to make in every step.
    a->implicit =
        settings->linear->unrolled && settings->code->choice.suits_rodas5p ? &a->rodas5p : &a->bdf;
    a->current = NULL;
    workspace_take_over(a->workspace, a->initial, a->product, a->vector, false);
    if (a->workspace->constraints) {
        a->policy = stiffness_start(true, a->implicit == &a->bdf);
        hand_over(a);
    }
}

// The power method, on the Jacobian that the system holds. Two products at a time average out the
// swing of a complex pair.
static double spectral_radius(Auto *a) {
    const System *system = a->workspace->system;
    const Pattern *pattern = &system->pattern;
    const size_t n = system->size;
    double *x = a->vector, *product = a->product, growth[2] = {0};
    for (size_t i = 0; i < n; i++)
        x[i] = uneven_fraction(i) - 0.4; // so that it has some of every mode, the constant one too
    double size = euclidean_norm(n, x);
    for (int iteration = 0; iteration < POWER_ITERATIONS && size > 0; iteration++) {
        const double scale = 1 / size;
        for (size_t i = 0; i < n; i++) {
            double sum = 0;
            for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
                sum += system->jacobian[e] * (scale * x[pattern->column[e]]);
            product[i] = sum;
        }
        growth[iteration % 2] = size = euclidean_norm(n, product);
        double *const spent = x;
        x = product;
        product = spent;
    }
    return sqrt(growth[0]) * sqrt(growth[1]);
}

// Minus the mean eigenvalue, from the trace. Unlike the spectral radius it ignores fast
// oscillations, which bdf would have to follow too.
static double mean_decay_rate(const Workspace *w) {
    const Pattern *pattern = &w->system->pattern;
    double trace = 0;
    for (size_t i = 0; i < pattern->size; i++)
        for (size_t e = pattern->row_start[i]; e < pattern->row_start[i + 1]; e++)
            trace += pattern->column[e] == i ? w->system->jacobian[e] : 0;
    return -w->direction * trace / (double)pattern->size;
}

// The Jacobian at the start tells whether even the first step is beyond dop853.
static bool starts_stiff(Auto *a, double k) {
    Workspace *w = a->workspace;
    w->work.jacobians++;
    field_differentiate(&w->field, w->settings->t_start, 0);
    return (a->implicit == &a->bdf &&
            mean_decay_rate(w) * settings_span(w->settings) > SURELY_STIFF) ||
           stiffness_is_felt(k * spectral_radius(a));
}

static bool change_is_pending(const Auto *a) {
    return !a->current || a->policy.is_stiff != (a->current == a->implicit);
}

static void restart(void *self, const double *f) {
    const Auto *a = self;
    if (!change_is_pending(a))
        a->current->scheme->restart(a->current->self, f);
}

// The method changes only here, since until now the last step may be asked for its polynomial.
static Outcome attempt(void *self, double t, const PlannedStep *step) {
    Auto *a = self;
    Workspace *w = a->workspace;
    if (change_is_pending(a)) {
        memcpy(w->system->y, w->state, w->system->size * sizeof(double));
        if (!workspace_evaluate(w, t))
            return FAILED;
        if (!a->current)
            a->policy = stiffness_start(starts_stiff(a, step->k), a->implicit == &a->bdf);
        hand_over(a);
        restart(a, w->system->f);
    }
    return a->current->scheme->attempt(a->current->self, t, step);
}

static void accept(void *self) {
    const Member *member = ((Auto *)self)->current;
    member->scheme->accept(member->self);
}

static void find_polynomial(void *self, FinishedStep *step) {
    const Member *member = ((Auto *)self)->current;
    member->scheme->find_polynomial(member->self, step);
}

static void report(const void *self, StepReport *report) {
    const Member *member = ((const Auto *)self)->current;
    member->scheme->report(member->self, report);
}

static double ratio_after_accepting(void *self, double k) {
    Auto *a = self;
    const Workspace *w = a->workspace;
    const WorkChoice *choice = &w->settings->code->choice;
    const double ratio = a->current->scheme->ratio_after_accepting(a->current->self, k);
    if (!a->policy.is_stiff) {
        const bool changes = stiffness_after_explicit_step(&a->policy, w->candidate.stiffness);
        return changes && a->implicit == &a->bdf ? BDF_START_RATIO : ratio;
    }
    if (w->constraints || !stiffness_is_due(&a->policy))
        return ratio;
    lane_fetch(&w->lane, w->system->registers->values, w->settings->code->operands.jacobian.at,
               pattern_entries(&w->system->pattern));
    stiffness_after_implicit_step(&a->policy, ratio * k * spectral_radius(a),
                                  a->implicit == &a->bdf ? choice->bdf_cost : choice->rodas5p_cost);
    return ratio;
}

static double ratio_after_rejecting(void *self) {
    Auto *a = self;
    const Workspace *w = a->workspace;
    if (!a->current)
        return 0;
    const double ratio = a->current->scheme->ratio_after_rejecting(a->current->self);
    // A rejected attempt also tells of stiffness, if it got as far as an error estimate.
    if (!a->policy.is_stiff && a->implicit == &a->rodas5p && w->failure.rejection == REJECT_ERROR &&
        stiffness_is_felt(w->candidate.stiffness))
        stiffness_after_explicit_step(&a->policy, w->candidate.stiffness);
    return ratio;
}

static int plain_steps(const void *self) {
    const Auto *a = self;
    const StiffnessPolicy *policy = &a->policy;
    if (a->workspace->constraints)
        return INT_MAX;
    return (policy->is_stiff ? policy->steps_until_look
                             : policy->suspects_needed - policy->suspects) -
           1;
}

static void note_plain_step(void *self, double stiffness) {
    Auto *a = self;
    if (!a->policy.is_stiff)
        stiffness_after_explicit_step(&a->policy, stiffness);
    else if (!a->workspace->constraints)
        stiffness_is_due(&a->policy);
}

const Scheme auto_scheme = {.prepare = prepare,
                            .create = create,
                            .start = start,
                            .restart = restart,
                            .attempt = attempt,
                            .accept = accept,
                            .find_polynomial = find_polynomial,
                            .report = report,
                            .ratio_after_accepting = ratio_after_accepting,
                            .ratio_after_rejecting = ratio_after_rejecting,
                            .first_step_factor = 10,
                            .plain_steps = plain_steps,
                            .note_plain_step = note_plain_step};
