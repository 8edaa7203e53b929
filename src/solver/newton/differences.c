#include "solver/newton/differences.h"

#include "base/numeric.h"

#include <string.h>

// A difference gives an entry only if no other column of its row moves: those are BLOCKED.
enum { FREE, MOVED, BLOCKED };

void differences_create(Arena *arena, Differences *differences, size_t size) {
    *differences = (Differences){NEW(arena, double, size), NEW(arena, double, size),
                                 NEW(arena, uint8_t, size)};
}

// The one entry of this row whose column moves, if it needs repair; otherwise SIZE_MAX.
static size_t entry_served(const System *system, const uint8_t *role, size_t row) {
    const Pattern *pattern = &system->pattern;
    size_t served = SIZE_MAX, moved = 0;
    for (size_t e = pattern->row_start[row]; e < pattern->row_start[row + 1]; e++) {
        if (role[pattern->column[e]] == MOVED) {
            moved++;
            served = isfinite(system->jacobian[e]) ? SIZE_MAX : e;
        }
    }
    return moved == 1 ? served : SIZE_MAX;
}

// Picks columns that can move together, so that a long chain of cells needs only a few passes.
// False if nothing is left to repair.
static bool choose_columns(const System *system, uint8_t *role) {
    const Pattern *pattern = &system->pattern;
    bool any = false;
    memset(role, FREE, system->size);
    for (size_t row = 0; row < system->size; row++) {
        size_t first = pattern->row_start[row], end = pattern->row_start[row + 1], choice = end;
        bool taken = false;
        for (size_t e = first; e < end; e++) {
            taken |= role[pattern->column[e]] == MOVED;
            if (!isfinite(system->jacobian[e]) && role[pattern->column[e]] == FREE)
                choice = e;
        }
        if (taken || choice == end)
            continue;
        for (size_t e = first; e < end; e++)
            role[pattern->column[e]] = e == choice ? MOVED : BLOCKED;
        any = true;
    }
    return any;
}

// The tangent is infinite, so this takes a secant over about the distance that the state will move.
static void take_differences(const Differences *at, Field *field, double t, double gamma,
                             const double *atol, double side) {
    System *system = field->system;
    for (size_t i = 0; i < system->size; i++) {
        double distance =
            larger(larger(sqrt(DBL_EPSILON) * fabs(at->y[i]), fabs(gamma * at->f[i])), atol[i]);
        system->y[i] = at->y[i] + (at->role[i] == MOVED ? side * distance : 0);
    }
    field_evaluate(field, t);
    for (size_t row = 0; row < system->size; row++) {
        size_t e = entry_served(system, at->role, row);
        if (e == SIZE_MAX)
            continue;
        size_t column = system->pattern.column[e];
        double slope = (system->f[row] - at->f[row]) / (system->y[column] - at->y[column]);
        // With no value on either side, zero at least lets the iteration try.
        system->jacobian[e] = isfinite(slope) || side > 0 ? slope : 0;
    }
}

unsigned differences_repair(Differences *differences, Field *field, double t, double gamma,
                            const double *atol) {
    System *system = field->system;
    const size_t bytes = system->size * sizeof(double);
    memcpy(differences->y, system->y, bytes);
    memcpy(differences->f, system->f, bytes);
    unsigned evaluations = 1;
    for (; choose_columns(system, differences->role); evaluations += 2) {
        take_differences(differences, field, t, gamma, atol, 1);
        take_differences(differences, field, t, gamma, atol, -1);
    }
    field_evaluate_at(field, t, differences->y);
    return evaluations;
}
