// All the commands, in the order that --help lists them.
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/command.h"

// Ends in NULL.
extern const Command *const commands[];

#endif
