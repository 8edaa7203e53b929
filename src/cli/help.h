// What --help prints.
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

void print_overview(Stream *out);
void print_help(Arena *arena, const Command *command, Stream *out);

#endif
