// A descent finds only a local minimum, so this tries several starts, in parallel, for the best.
#ifndef STUDY_FIT_STARTS_H
#define STUDY_FIT_STARTS_H

#include "study/fit/search.h"

typedef struct {
    Descent best; // its `iterations` is the total over all starts
    size_t reached_best, failed;
} Starts;

// Starts from the config's values and from `added` pseudo-random points. `residuals` has all the
// predictors, and `search` uses it. The result does not depend on the number of threads.
Starts starts_search(Residuals *residuals, Search *search, size_t added);

#endif
