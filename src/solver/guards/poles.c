#include "solver/guards/poles.h"

#include "solver/solver_code.h"

// f is compared across the zero at two distances: NEAR, as a share of the step, and FARTHER times
// that. Across a pole it differs by LEAST_GROWTH times more at the nearer; elsewhere by less.
#define NEAR 0x1p-30
#define FARTHER 0x1p10
#define LEAST_GROWTH 30
// In a short step the nearer must move out, to stay clear of the denominator's own rounding.
#define CLEAR_OF_ROUNDING 4096
#define FARTHEST_NEAR 0x1p-9
// The zero is located well within the nearer distance.
#define NEAREST_BRACKET (NEAR / 16)
// The step is tried again this far toward the pole, since the chord places it only roughly.
#define SHORT_OF_POLE 0.5

// The straight line from the state to the candidate.
typedef struct {
    PoleGuard *poles;
    Workspace *w;
    double t, t_end;
} Chord;

void poles_start(PoleGuard *poles, Formulas *f, const Settings *settings) {
    const NodeList denominators = f->of->hazards.denominators;
    poles->is_needed = false;
    if (denominators.count == 0)
        return;
    if (!poles->before) {
        poles->before = NEW(f->arena, double, denominators.count);
        poles->after = NEW(f->arena, double, denominators.count);
        poles->candidate = NEW(f->arena, double, f->system->size);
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

// Puts the system at this share of the chord, and returns the time there.
static double visit(const Chord *c, double share) {
    const double *y = c->w->state;
    for (size_t i = 0; i < c->w->system->size; i++)
        c->w->system->y[i] = y[i] + share * (c->poles->candidate[i] - y[i]);
    return c->t + share * (c->t_end - c->t);
}

static double find_zero(const Chord *c, size_t denominator) {
    const bool starts_negative = c->poles->before[denominator] < 0;
    double low = 0, high = 1;
    while (high - low > NEAREST_BRACKET) {
        const double middle = (low + high) / 2;
        const bool is_negative = denominators_at(c->w, visit(c, middle))[denominator] < 0;
        *(is_negative == starts_negative ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

// The sides are uneven, so that an even pole shows too.
static void find_jump(const Chord *c, double zero, double distance, double *jump) {
    const System *system = c->w->system;
    system->evaluate(system->context, visit(c, smaller(zero + 2 * distance, 1)));
    memcpy(jump, system->f, system->size * sizeof *jump);
    system->evaluate(system->context, visit(c, larger(zero - distance, 0)));
    for (size_t i = 0; i < system->size; i++)
        jump[i] = fabs(jump[i] - system->f[i]);
}

static double nearest_distance(const Chord *c, Formulas *f, size_t denominator, double zero) {
    const NodeId id = f->of->hazards.denominators.items[denominator];
    const double error = formulas_round_one(f, id, visit(c, zero), c->w->system->y).error,
                 change = fabs(c->poles->after[denominator] - c->poles->before[denominator]);
    return clamp(CLEAR_OF_ROUNDING * error / change, NEAR, FARTHEST_NEAR);
}

// Beside a 0/0, rounding alone can grow as a pole does.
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

// Apart from the usual case, which is that no denominator has changed sign.
static NEVER_INLINE double examine(const Chord *c, Formulas *f) {
    const PoleGuard *poles = c->poles;
    const size_t bytes = c->w->system->size * sizeof(double);
    memcpy(poles->candidate, c->w->system->y, bytes);
    double share = 1;
    for (size_t j = 0; j < count_of(c->w) && share == 1; j++) {
        const double zero = changes_sign(poles->before[j], poles->after[j]) ? find_zero(c, j) : NAN;
        if (!isnan(zero) && is_pole(c, f, zero, nearest_distance(c, f, j, zero)))
            share = SHORT_OF_POLE * zero;
    }
    memcpy(c->w->system->y, poles->candidate, bytes);
    return share;
}

double poles_judge(PoleGuard *poles, Formulas *f, Workspace *w, double t, const Step *step) {
    const double *now = denominators_at(w, step->t);
    bool any = false;
    for (size_t j = 0, count = count_of(w); j < count; j++) {
        poles->after[j] = now[j];
        any |= changes_sign(poles->before[j], now[j]);
    }
    return any ? examine(&(Chord){poles, w, t, step->t}, f) : 1;
}
