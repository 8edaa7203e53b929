// Rough descents from the config's values and from seeded starts, on all threads.
#ifndef STUDY_FIT_STARTS_H
#define STUDY_FIT_STARTS_H

#include "study/fit/search.h"

typedef struct {
    Descent best; // with the iterations of all
    size_t reached_best, failed;
} Starts;

// `residuals` has all the predictors, and `search` uses it. The result is the same for any number
// of them.
Starts starts_search(Residuals *residuals, Search *search, size_t added);

#endif
