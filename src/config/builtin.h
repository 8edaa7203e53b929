// The files of problems/, embedded at build time.
#ifndef CONFIG_BUILTIN_H
#define CONFIG_BUILTIN_H

#include "base/spelling.h"

typedef struct {
    const char *name, *text;
} Builtin;

// Ends in a record of NULLs.
extern const Builtin builtins[];

// NULL if there is none of that name.
const Builtin *builtin_find(const char *name);
const Source *builtin_source(Arena *arena, const Builtin *builtin);
// A hint for a name that is not one.
const char *builtin_suggest(Arena *arena, const char *name);

#endif
