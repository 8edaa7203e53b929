// A model's rates in its graph, and their derivatives.
#ifndef MODEL_RATES_H
#define MODEL_RATES_H

#include "model/model.h"

// Sets the model's `rates`, as they are written.
void rates_expand(Model *model, Expander *x);

enum { RATE_VALUES, RATE_JACOBIAN, RATE_TIME_SLOPE, RATE_PROGRAMS };

// Gives the rates in the form to compute, and those derivatives that are needed; it leaves the
// other results as they are. It sets the model's pattern, and may reorder its constraints.
void rates_derive(Model *model, const ModelRequest *request, Results results[RATE_PROGRAMS]);

#endif
