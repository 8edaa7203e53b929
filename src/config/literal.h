// Numbers and strings, for the prescan.
#ifndef CONFIG_LITERAL_H
#define CONFIG_LITERAL_H

#include "config/scanner.h"

// Returns whether it is a plain integer.
bool literal_number(Scanner *s);
// Reads a string, with those that follow it directly. Sets the mark.
const char *literal_read_string(Scanner *s, Mark *mark);
void literal_string(Scanner *s);
// Refuses the unquoted value that starts at `start`, and shows it in quotes.
noreturn void literal_refuse_unquoted(const Scanner *s, size_t start);

#endif
