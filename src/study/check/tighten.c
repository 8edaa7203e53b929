#include "study/check/tighten.h"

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
