// Methods and step sizes side by side: error, cost and observed order.
#ifndef STUDY_ANALYSIS_COMPARE_H
#define STUDY_ANALYSIS_COMPARE_H

#include "study/runner/runner.h"

typedef struct {
    Runner *runner;
    Config **configs; // by method
    size_t method_count;
    int halvings;
} Comparison;

// `names` lists the methods. Refuses what any of them could not run.
Comparison comparison_prepare(const Config *config, const Value *names, int halvings);
// A run that fails gets a row without an error, and the result explains the first.
Result comparison_write_csv(const Comparison *comparison, Stream *out, bool header,
                            Monitor monitor);

#endif
