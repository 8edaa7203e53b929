// What must hold for every random model. A failure prints the command and the configs.
#ifndef TESTS_PAIRS_PROPERTIES_H
#define TESTS_PAIRS_PROPERTIES_H

#include "pairs/generator.h"

// Runs the model by each method, with the check, with `accuracy`, interpreted and in a sweep.
void expect_properties(const RandomModel *model);

#endif
