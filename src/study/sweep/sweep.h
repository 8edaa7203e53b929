// Many runs over a grid or a table of points, as one CSV. The bytes depend on neither the number
// of threads nor the shard.
#ifndef STUDY_SWEEP_SWEEP_H
#define STUDY_SWEEP_SWEEP_H

#include "problem/axes.h"
#include "study/run/runner.h"

typedef struct {
    Axes axes;
    const Problem *problem;
    const Compiled *compiled; // for the first run, and all of its shape
    CompileOptions options;
    bool uses_lanes; // some of the runs that were checked suit them
} Sweep;

// Reads and checks a sweep. `config` has the file alone; `points` may be NULL.
Sweep *sweep_prepare(Config *config, const Override *overrides, size_t count, const Source *points);

typedef struct {
    size_t threads;
    uint64_t shard, shards; // the first is 1
    bool header;
} SweepOptions;

// Where runs fail, the result's error sums them up and explains the first.
Result sweep_write_csv(const Sweep *sweep, SweepOptions options, Stream *out, Monitor monitor);

// One thread's means of turning to any run of the sweep.
typedef struct {
    Arena *arena;
    const Sweep *sweep;
    Cursor cursor;
    Runner *usual;      // for runs of the first one's shape
    Arena *other_arena; // the last other shape, or NULL
    Runner *other;
    Runner *current;
} Station;

void station_create(Arena *arena, Station *station, const Sweep *sweep);
// Makes `current` ready for a run, counted from 0. Refuses one whose values are not valid.
void station_turn(Station *station, uint64_t run);
// The cells of the run's number and its axes.
void station_write_axes(Station *station, uint64_t run, bool valid, Stream *out);

#endif
