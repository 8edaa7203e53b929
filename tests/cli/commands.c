#include "cli/commands.h"
#include "config/builtin.h"
#include "support/support.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

SUITE(commands);

Test(commands, each_has_help_whose_example_works) {
    for (const Command *const *command = commands; *command; command++) {
        cr_expect(strstr(shell("befint --help").out, (*command)->summary));
        cr_expect(strstr(shell("befint %s --help", (*command)->name).out, (*command)->example));
        expect_exit(shell("%s", (*command)->example), 0, "^");
    }
    cr_expect_str_eq(shell("befint --version").out, "befint " BEFINT_VERSION "\n");
}

Test(commands, the_manual_names_every_key_and_option) {
    const char *settings = read_file(source_path("docs/config.md")),
               *manual = shell("tr -d '\\\\' <'%s'", source_path("docs/befint.1")).out;
    for (KeyId key = 0; key < KEY_COUNT; key++) {
        const char *name =
            keys[key].scope == SCOPE_OUTPUT ? strchr(keys[key].name, '.') + 1 : keys[key].name;
        cr_expect(strstr(settings, FORMAT("`%s`", name)) && strstr(manual, name), "%s", name);
    }
    for (OptionId id = 0; id < OPTION_COUNT; id++)
        cr_expect(strstr(manual, options[id].name ? options[id].name : options[id].letter), "%s",
                  option_name(id));
}

Test(commands, the_config_in_the_help_runs_and_has_events) {
    const Output output =
        shell("befint run --help | sed -n '/^A config:/,/^$/p' | tail -n +2 | befint run - -s "
              "output.rows=events -s output.columns=solver.event");
    expect_exit(output, 0, "^$");
    cr_expect(matches(output.out, "bounce.*kick"));
}

Test(commands, only_a_file_or_a_problem_is_taken_for_a_missing_command) {
    write_file("m.cfg", "");
    write_file("rows.csv", "");
    expect_exit(shell("befint solve m.cfg"), 2, "the commands are run, sweep");
    expect_exit(shell("befint swep m.cfg"), 2, "mean 'sweep'");
    expect_exit(shell("befint m.cfg"), 2, "befint run m.cfg");
    expect_exit(shell("befint lorenz"), 2, "befint run lorenz");
    expect_exit(shell("befint rows.csv"), 2, "befint plot rows.csv");
}

Test(commands, a_shown_problem_runs_as_the_built_in_does) {
    const char *list = shell("befint list").out;
    for (const Builtin *builtin = builtins; builtin->name; builtin++) {
        const Output direct = shell("befint run %s -s output.rows=last", builtin->name);
        expect_exit(direct, 0, "^$");
        cr_expect_str_eq(
            shell("befint show %s | befint run -s output.rows=last -", builtin->name).out,
            direct.out);
        cr_expect(strstr(list, builtin->name));
    }
}

Test(commands, a_file_comes_before_a_built_in_of_its_name) {
    write_file(
        "lorenz",
        "equations = `q' = 0`; initial = { q = `1/3`; }; t_end = 0; output = { digits = 3; };");
    cr_expect_str_eq(shell("befint run --no-header --header -- lorenz").out, "t,q\n0,0.333\n");
    cr_expect_str_eq(shell("befint run lorenz --no-header -soutput.file=a.csv && cat a.csv").out,
                     "0,0.333\n");
}

Test(commands, statistics_end_standard_error_even_after_a_failure) {
    const Output output =
        shell("befint run lorenz -s step=0.1 -s max_steps=7 -s output.rows=last --stats");
    expect_exit(output, 1,
                "\n\\{\"steps\": 7, \"rejected\": 0, \"rhs_evals\": [0-9]+, \"jacobians\": [0-9]+, "
                "\"factorizations\": [0-9]+, \"linear_solver\": \"dense\", \"method\": "
                "\"be-filter\", \"code\": \"[a-z]+\", \"error\": null, \"seconds\": [0-9.]+\\}\n$");
    cr_expect_str_eq(column_text(output, "t"), "0.7");
}

Test(commands, the_files_of_a_fit_are_kept_apart_and_a_refusal_leaves_none) {
    static const char *const table[] = {"--save a -o a", "--save a -o ./a", "--save -",
                                        "--save a.svg --plot ./a.svg", "--plot a.svg -o link"};
    const char *fit = "befint fit lorenz data.csv --free r";
    shell("printf 't,x\\n1,2\\n2,3\\n' >data.csv; ln -s a.svg link");
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(shell("%s %s", fit, table[i]), 2, "a file of its own");
    expect_exit(shell("%s --save a --plot nowhere/a.svg", fit), 3, "cannot write");
    cr_expect_str_eq(shell("ls").out, "data.csv\nlink\n");
}

Test(commands, bad_usage_is_status_2_with_a_hint) {
    static const char *const table[][2] = {{"", "no command"},
                                           {"rnu lorenz", "mean 'run'"},
                                           {"lorenz.cfg", "befint run lorenz.cfg"},
                                           {"run", "needs its FILE"},
                                           {"run lorens.cfg", "mean 'lorenz'"},
                                           {"run lorenz --stat", "mean '--stats'"},
                                           {"run lorenz --step=1", "-s step="},
                                           {"run lorenz -j 2", "no option"},
                                           {"run lorenz -o", "needs a value"},
                                           {"run lorenz --stats=1", "no value"},
                                           {"run lorenz step=1", "own -s"},
                                           {"list all", "no argument"},
                                           {"show nothing", "befint list"}};
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(shell("befint %s", table[i][0]), 2, table[i][1]);
}

Test(commands, long_work_shows_progress_on_a_terminal) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    cr_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    const char *name = FORMAT("%s", ptsname(terminal));
    const int kept_open = open(name, O_RDWR | O_NOCTTY);
    char seen[4096] = "";
    shell("timeout 2 befint run lorenz -s step=1e-10 -s output.every=1 >%s 2>&1", name);
    cr_expect(read(terminal, seen, sizeof seen - 1) > 0 && matches(seen, "t,x,y,z.*% done"), "%s",
              seen);
    close(kept_open);
    close(terminal);
    expect_exit(shell("timeout 1 befint run lorenz -s step=1e-10 -s output.rows=last"), 124, "^$");
}
