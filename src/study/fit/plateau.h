// A way off a plateau: a region where the sum of squares hardly depends on a value, so that no
// slope leads to the minimum. A rate that is far too fast or too slow for the data lies on one.
#ifndef STUDY_FIT_PLATEAU_H
#define STUDY_FIT_PLATEAU_H

#include "study/fit/search.h"

// Moves each value down and up by ever larger factors, until the sum of squares clearly rises. If
// that finds a clearly lower sum, it moves the descent there and returns true. The residuals must
// be at their rough precision.
bool plateau_leave(Residuals *residuals, Descent *descent);

#endif
