#include "solver/newton/constraints.h"

#include "solver/newton/damped.h"
#include "solver/newton/newton.h"

// Newton's method cannot start on 0 = z^2 - 1 from z = 0, where the slope is zero. So such a guess
// is tried again, moved by this fraction of itself, or of 1 if it is zero.
#define OFF_THE_FLAT 0.1
// About sqrt(epsilon), at which a forward difference loses as much to rounding as to curvature.
#define TIME_NUDGE 1e-8

Constraints *constraints_create(Arena *arena, Workspace *w) {
    Constraints *constraints = NEW(arena, Constraints, 1);
    newton_create(arena, &constraints->newton, w);
    constraints->start = NEW(arena, double, w->system->size);
    constraints->jacobian = NEW(arena, double, pattern_entries(&w->system->pattern));
    return constraints;
}

void constraints_start(Constraints *constraints) {
    Newton *newton = &constraints->newton;
    newton_start(newton);
    // The unrolled solver has one set of factors, which are the method's.
    constraints->plan = *newton->workspace->settings->linear;
    constraints->plan.unrolled = NULL;
    linear_start(&newton->matrix.linear, &constraints->plan);
}

// Sets aside what the method must find again, and poses the step of length zero from `y`. Returns
// the work so far, for `end` to put back.
static Work begin(Constraints *constraints, double t, const double *y) {
    Newton *newton = &constraints->newton;
    const System *system = newton->system;
    const size_t bytes = system->size * sizeof *y;
    memcpy(constraints->jacobian, system->jacobian, pattern_entries(&system->pattern) * sizeof *y);
    memcpy(constraints->start, y, bytes);
    memcpy(newton->base, y, bytes);
    memmove(system->y, y, bytes);
    for (size_t i = 0; i < system->size; i++)
        newton->peak[i] = fabs(y[i]);
    newton->t = t;
    newton->gamma = 0;
    return newton->workspace->work;
}

// Only the unknowns of the constraints take their new values; the other states keep their bits.
static bool end(const Constraints *constraints, const Work *work, bool is_solved, double *y) {
    const System *system = constraints->newton.system;
    memcpy(system->jacobian, constraints->jacobian, pattern_entries(&system->pattern) * sizeof *y);
    constraints->newton.workspace->work = *work;
    for (size_t i = 0; i < system->size; i++)
        y[i] = is_solved && system->pattern.algebraic[i] ? system->y[i] : constraints->start[i];
    return is_solved;
}

bool constraints_project(Constraints *constraints, double t, double *y) {
    const Work work = begin(constraints, t, y);
    return end(constraints, &work, newton_solve_fully(&constraints->newton, constraints->start), y);
}

bool constraints_solve(Constraints *constraints, double t, double *y) {
    Newton *newton = &constraints->newton;
    const Work work = begin(constraints, t, y);
    bool is_solved = newton_solve_damped(newton, constraints->start);
    if (!is_solved && newton->workspace->failure.rejection != REJECT_NEWTON) {
        for (size_t i = 0; i < newton->system->size; i++)
            if (newton->system->pattern.algebraic[i])
                newton->base[i] +=
                    OFF_THE_FLAT * (newton->base[i] != 0 ? fabs(newton->base[i]) : 1);
        is_solved = newton_solve_damped(newton, newton->base);
    }
    return end(constraints, &work, is_solved, y);
}

// The second time for a difference in t. With t = 1e9 and a span of 1, a distance scaled to t is
// too coarse, and one scaled to the span is lost in rounding. So it takes their geometric mean.
static double nudged_time(const Workspace *w, double t) {
    const double span = settings_span(w->settings), size = larger(fabs(t), smaller(span, 1));
    const double nudge = TIME_NUDGE * (size <= span ? size : sqrt(size) * sqrt(span));
    return nudge < fabs(w->settings->t_end - t) ? t + w->direction * nudge : w->settings->t_end;
}

// With g the constraints:  g_t + g_x x' + g_z z' = 0.
void constraints_find_slope(Constraints *constraints, double t) {
    Newton *newton = &constraints->newton;
    Workspace *w = newton->workspace;
    const System *system = newton->system;
    const size_t n = system->size;
    const bool *algebraic = system->pattern.algebraic;
    const Work work = begin(constraints, t, system->y);
    const bool has_slope = newton_factor(newton);

    double *f = system->f;
    double *f_now = memcpy(newton->spare, f, n * sizeof *f), *slope = newton->correction;
    const double later = nudged_time(w, t);
    field_evaluate(&w->field, later);
    for (size_t i = 0; i < n; i++)
        slope[i] = algebraic[i] ? (f[i] - f_now[i]) / (later - t) : f_now[i];
    if (has_slope)
        newton_matrix_solve(&newton->matrix, slope);
    for (size_t i = 0; i < n; i++)
        f[i] = !algebraic[i] ? f_now[i] : has_slope && isfinite(slope[i]) ? slope[i] : 0;
    end(constraints, &work, false, system->y);
}
