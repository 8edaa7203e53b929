// The fitted model as a config of its own, with all layers of settings merged.
#ifndef STUDY_FIT_SAVE_H
#define STUDY_FIT_SAVE_H

#include "io/stream.h"
#include "study/fit/fit.h"

// `path` is where the config will be saved. The files of its tables must be found from there.
void fit_save(const Fit *fit, const double *values, const char *path, Stream *out);

#endif
