#include "study/check/tighten.h"

#include "problem/solver_settings.h"

void tight_settings_create(Arena *arena, TightSettings *tight, size_t size) {
    tight->atol = NEW(arena, double, size);
    tight->automatic_atol = memset(NEW(arena, bool, size), true, size);
}

void tighten(TightSettings *tight, const Settings *given, double factor) {
    Settings *settings = &tight->settings;
    *settings = *given;
    settings->rtol = larger(factor * given->rtol, TIGHTEST_RTOL);
    for (size_t i = 0; i < given->code->system.size; i++)
        tight->atol[i] = factor * given->atol[i];
    settings->atol = tight->atol;
    settings->automatic_atol = tight->automatic_atol;
    settings->strict = true;
}

void use_check_method(Settings *settings, Setup *setup) {
    settings->method = setup->compiled->check_method;
    settings->control = controls[CONTROL_ADAPTIVE];
    settings->linear = setup_linear_plan(setup, settings->method);
    settings->linearly_implicit = false;
}
