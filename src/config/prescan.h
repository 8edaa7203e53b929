// The stage in front of libconfig, which makes a text safe for it.
//
// libconfig 1.5 wraps large integers, drops the rest of a file after a stray quote or an open
// comment, exits on an @include of a folder, takes quadratic time over a long group, and calls
// most else a "syntax error". So each token is checked here and written out again: integers as
// floats, arrays as lists, look-alike characters as ASCII, and included files in place.
#ifndef CONFIG_PRESCAN_H
#define CONFIG_PRESCAN_H

#include "config/scanner.h"

// A long group goes on in a nested one of this name, which no user's key can have.
#define CONTINUATION "*more"

// The text is allocated in `scratch`. With `value_only`, the source is one value, which becomes
// the only setting.
Prescanned prescan(Inputs *inputs, Arena *scratch, const Source *source, bool value_only);

// Refuses a path with control characters, which "C:\new" has.
void check_path(Arena *arena, const char *path, Place place);

#endif
