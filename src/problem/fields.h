// The groups whose keys are fixed: an event and a table.
#ifndef PROBLEM_FIELDS_H
#define PROBLEM_FIELDS_H

#include "config/value.h"

// Puts each member of `group` into `fields`, at the index of its key among `names`. Refuses a key
// that is unknown or repeated. `owner` is "an event" or "a table".
void fields_read(Arena *arena, const Value *group, const char *owner, const char *const *names,
                 Value **fields);
// Refuses a field that is not a string.
const Source *field_text(Arena *arena, const char *owner, const Value *field);

#endif
