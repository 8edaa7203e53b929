#include "cli/commands.h"

// Each is defined in the file of its name.
extern const Command run_command, sweep_command, fit_command, compare_command, analyze_command,
    plot_command, check_command, list_command, show_command;

const Command *const commands[] = {
    &run_command,  &sweep_command, &fit_command,  &compare_command, &analyze_command,
    &plot_command, &check_command, &list_command, &show_command,    NULL};
