// Parses a prescanned text with libconfig, and copies its tree into values that know their places.
#ifndef CONFIG_DOCUMENT_H
#define CONFIG_DOCUMENT_H

#include "config/value.h"

// A whole file as a group, through libconfig. With `value_only`, the source is a single value.
Value *document_parse(Inputs *inputs, const Source *source, bool value_only);

#endif
