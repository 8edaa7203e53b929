// A run's settings made tighter, with every guard at full strength.
#ifndef STUDY_CHECK_TIGHTEN_H
#define STUDY_CHECK_TIGHTEN_H

#include "problem/setup.h"

typedef struct {
    Settings settings;
    double *atol;
    bool *automatic_atol;
} TightSettings;

// Below this, rounding outweighs what a tighter tolerance gains.
#define TIGHTEST_RTOL 4e-15

void tight_settings_create(Arena *arena, TightSettings *tight, size_t size);
// Scales the tolerances of `given` by `factor`. An atol that was given becomes a ceiling only.
void tighten(TightSettings *tight, const Settings *given, double factor);
// Puts the method that checks use, under adaptive control, in place of the run's own.
void use_check_method(Settings *settings, Setup *setup);

#endif
