// A descent to the nearest minimum, by GSL's Levenberg-Marquardt method, kept within the bounds.
#ifndef STUDY_FIT_SEARCH_H
#define STUDY_FIT_SEARCH_H

#include "study/fit/residuals.h"

typedef struct {
    double *point;         // in coordinates
    double sum_of_squares; // infinite if the model cannot be run there
    size_t iterations;
    bool converged;
    bool is_hemmed_in; // the sum could still fall, but runs fail right beside the point
} Descent;

typedef struct Search Search;

// Only the thread of the residuals' first predictor may use it.
Search *search_create(Residuals *residuals);
// Each goes on from the descent's point. The first is cheap; the second refines what it found.
void search_roughly(Search *search, Descent *descent);
void search_finely(Search *search, Descent *descent);

#endif
