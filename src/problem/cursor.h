// A private copy of the config, which can be turned to any run of a sweep.
#ifndef PROBLEM_CURSOR_H
#define PROBLEM_CURSOR_H

#include "problem/axis.h"

typedef struct {
    const Axes *axes;
    Config *config;
    Setting **settings; // by axis
    Value *numbers;     // by axis: where a plain number is kept
    size_t *indices;    // by axis: of the value in force
} Cursor;

void cursor_create(Arena *arena, Cursor *cursor, const Axes *axes, const Config *config);
// Runs count from 0 here.
void cursor_seek(Cursor *cursor, uint64_t run);

#endif
