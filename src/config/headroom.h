// libconfig crashes or aborts when an allocation fails, so the memory is made sure of first.
#ifndef CONFIG_HEADROOM_H
#define CONFIG_HEADROOM_H

#include "base/list.h"

// Raises STATUS_SYSTEM unless there is room to parse `text`, which has `tokens` names and values.
void require_headroom(Arena *arena, const Text *text, size_t tokens);

#endif
