#include "cli/help.h"

#include "base/spelling.h"
#include "cli/commands.h"

static const char sample_config[] =
    "  equations = \"y'' = -g\";\n"
    "  parameters = { g = 9.81; };\n"
    "  initial = { y = 10; y_t = 0; };\n"
    "  t_end = 10;\n"
    "  events = (\n"
    "    { name = \"bounce\"; when = \"y < 0\"; set = \"y_t = -0.8*y_t\"; },\n"
    "    { name = \"kick\"; at = 5; set = \"y_t = y_t + 4\"; }\n"
    "  );\n";

void print_overview(Stream *out) {
    stream_text(out, "befint integrates ordinary differential equations, from a config file to "
                     "CSV.\n\nUsage: befint COMMAND [OPTION]...\n\n");
    for (const Command *const *command = commands; *command; command++)
        stream_format(out, "  %-8s %s\n", (*command)->name, (*command)->summary);
    stream_text(out, "\nExample:\n  befint show lorenz > mine.cfg\n  befint run mine.cfg -p r=28 | "
                     "befint plot -x x -y z\n\n"
                     "'befint COMMAND --help' tells more, and 'befint --version' the version.\n"
                     "Exit status: 0 done, 1 the integration failed, 2 bad usage or input,\n3 the "
                     "output could not be written or the system refused memory.\n");
}

static void print_options(Arena *arena, OptionSet accepted, Stream *out) {
    stream_text(out, "\nOptions:\n");
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        const Option *o = &options[id];
        if (accepted & TAKES(id))
            stream_format(out, "  %-28s %s\n",
                          arena_format(arena, "%s%s%s %s", o->letter ? o->letter : "  ",
                                       !o->name    ? ""
                                       : o->letter ? ", "
                                                   : "  ",
                                       o->name ? o->name : "", o->argument ? o->argument : ""),
                          o->help);
    }
}

static void print_keys(Arena *arena, Stream *out) {
    static const char *const scopes[] = {"Model", "Solver", "Output", "Sweep"};
    for (Scope scope = SCOPE_MODEL; scope <= SCOPE_SWEEP; scope++) {
        stream_format(out, "\n%s keys:\n", scopes[scope]);
        for (const Key *key = keys; key < keys + KEY_COUNT; key++) {
            if (key->scope == scope && key->choices)
                stream_format(out, "  %-15s %s\n  %-15s %s\n", key->name,
                              choice_list(arena, key->choices), "", key->help);
            else if (key->scope == scope)
                stream_format(out, "  %-15s %s\n", key->name, key->help);
        }
    }
}

void print_help(Arena *arena, const Command *command, Stream *out) {
    stream_format(out, "Usage: befint %s %s%s[OPTION]...\n\n%s.\n", command->name, command->operand,
                  *command->operand ? " " : "", command->summary);
    stream_text(out, command->details);
    if (strncmp(command->operand, "FILE", 4) == 0)
        stream_text(out, "FILE is a config or an SBML file, - for standard input, or a built-in "
                         "problem's name.\n");
    print_options(arena, command->options | TAKES_ALWAYS, out);
    if (command->help_teaches_configs) {
        print_keys(arena, out);
        stream_format(out, "\nA config:\n%s", sample_config);
    }
    stream_format(out, "\nExample:\n  %s\n", command->example);
}
