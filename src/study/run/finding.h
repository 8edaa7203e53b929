// For explaining a failed run: what is known of it, and the message that is made from that.
#ifndef STUDY_RUN_FINDING_H
#define STUDY_RUN_FINDING_H

#include "study/run/run.h"

typedef struct {
    Run *whole;
    Arena *arena; // for the texts
    const Model *model;
    const Settings *settings;
    const Failure *failure;
    const Point *point;
} FailedRun;

typedef struct {
    Place place;
    const char *what, *advice;
} Finding;

#endif
