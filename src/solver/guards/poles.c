#include "solver/guards/poles.h"

#include "base/bracket.h"
#include "base/norm.h"
#include "solver/workspace/solver_code.h"

// The jump in f across the zero is measured from two distances: NEAR, as a fraction of the step,
// and FARTHER times that. It is a pole if the nearer jump is over LEAST_GROWTH times the other.
#define NEAR 0x1p-30
#define FARTHER 0x1p10
#define LEAST_GROWTH 30
// If the denominator hardly changes, NEAR is moved out until it is this many roundings from zero.
#define CLEAR_OF_ROUNDING 4096
#define FARTHEST_NEAR 0x1p-9
// The zero is located well within the nearer distance.
#define NEAREST_BRACKET (NEAR / 16)
// The step is retried to this fraction of the way to the pole, which the chord places only roughly.
#define SHORT_OF_POLE 0.5

// The straight line from the state to the candidate.
typedef struct {
    PoleGuard *poles;
    Workspace *w;
    double t, t_end;
    size_t denominator; // the one in question
} Chord;

void poles_start(PoleGuard *poles, Formulas *f, const Settings *settings) {
    const NodeList denominators = f->of->hazards.denominators;
    poles->is_needed = false;
    if (denominators.count == 0)
        return;
    if (!poles->before) {
        poles->before = NEW(f->arena, double, denominators.count);
        poles->after = NEW(f->arena, double, denominators.count);
        poles->jump = NEW(f->arena, double, 2 * f->system->size);
    }
    const Box box = formulas_widest_box(f, settings);
    formulas_bound(f, cone_of(&f->cone, denominators.items, denominators.count), &box);
    for (size_t i = 0; i < denominators.count; i++) {
        const Interval bounds = f->bounds[denominators.items[i]];
        poles->is_needed |= changes_sign(bounds.low, bounds.high);
    }
}

static const double *denominators_at(const Workspace *w, double t) {
    const SystemCode *code = &w->settings->code->system;
    double *r = w->system->registers->values;
    r[code->time] = t;
    program_run(code->denominators, w->system->registers);
    return r + code->denominators->results;
}

static size_t count_of(const Workspace *w) {
    return w->settings->code->system.formulas.hazards.denominators.count;
}

void poles_restart(PoleGuard *poles, const Workspace *w, double t) {
    if (poles->is_needed)
        memcpy(poles->before, denominators_at(w, t), count_of(w) * sizeof(double));
}

// Puts the system at this fraction of the chord, and returns the time there.
static double visit(const Chord *c, double fraction) {
    const double *y = c->w->state;
    for (size_t i = 0; i < c->w->system->size; i++)
        c->w->system->y[i] = y[i] + fraction * (c->w->candidate.y[i] - y[i]);
    return c->t + fraction * (c->t_end - c->t);
}

static double denominator_on(const void *chord, double fraction) {
    const Chord *c = chord;
    return denominators_at(c->w, visit(c, fraction))[c->denominator];
}

// 1/x^2 is the same on both sides of its pole, so one side is taken twice as far out as the other.
static void find_jump(const Chord *c, double zero, double distance, double *jump) {
    const System *system = c->w->system;
    system->evaluate(system->context, visit(c, smaller(zero + 2 * distance, 1)));
    memcpy(jump, system->f, system->size * sizeof *jump);
    system->evaluate(system->context, visit(c, larger(zero - distance, 0)));
    for (size_t i = 0; i < system->size; i++)
        jump[i] = fabs(jump[i] - system->f[i]);
}

static double nearest_distance(const Chord *c, Formulas *f, double zero) {
    const size_t denominator = c->denominator;
    const NodeId id = f->of->hazards.denominators.items[denominator];
    const double error = formulas_round_one(f, id, visit(c, zero), c->w->system->y).error,
                 change = fabs(c->poles->after[denominator] - c->poles->before[denominator]);
    return clamp(CLEAR_OF_ROUNDING * error / change, NEAR, FARTHEST_NEAR);
}

// Rounding in (1 - cos(x))/x^2 grows like a pole near 0, so a jump must exceed the rounding error.
static bool is_pole(const Chord *c, Formulas *f, double zero, double distance) {
    const size_t n = c->w->system->size;
    double *near = c->poles->jump, *far = near + n;
    find_jump(c, zero, FARTHER * distance, far);
    find_jump(c, zero, distance, near);
    bool is_rounded = false;
    for (size_t i = 0; i < n; i++) {
        if (!(near[i] > LEAST_GROWTH * far[i]))
            continue;
        if (!is_rounded)
            formulas_round_rates(f, visit(c, larger(zero - distance, 0)), c->w->system->y);
        is_rounded = true;
        if (!(near[i] < 4 * formulas_rate(f, i).error))
            return true;
    }
    return false;
}

// Not inlined, so that the usual step, in which no denominator changes sign, stays cheap.
static NEVER_INLINE double examine(Chord c, Formulas *f) {
    for (c.denominator = 0; c.denominator < count_of(c.w); c.denominator++) {
        const double before = c.poles->before[c.denominator], after = c.poles->after[c.denominator];
        if (!changes_sign(before, after))
            continue;
        const double zero =
            bracket_solve(bracket_create(0, 1, NEAREST_BRACKET), before, after, denominator_on, &c);
        if (is_pole(&c, f, zero, nearest_distance(&c, f, zero)))
            return SHORT_OF_POLE * zero;
    }
    return 1;
}

double poles_judge(PoleGuard *poles, Formulas *f, Workspace *w, double t, const PlannedStep *step) {
    copy_vector(w->system->size, w->system->y, w->candidate.y);
    const double *now = denominators_at(w, step->t);
    bool any = false;
    for (size_t j = 0, count = count_of(w); j < count; j++) {
        poles->after[j] = now[j];
        any |= changes_sign(poles->before[j], now[j]);
    }
    return any ? examine((Chord){poles, w, t, step->t, 0}, f) : 1;
}
