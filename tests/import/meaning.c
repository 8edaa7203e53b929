// Each file of models/ holds one trap, and says which.
#include "support/support.h"

SUITE(sbml_meaning);

static const char *model(const char *name) {
    return FORMAT("'%s'", source_path(FORMAT("tests/import/models/%s.xml", name)));
}

static Output run_to_1(const char *name, const char *options) {
    const Output output = shell("befint run %s -s t_end=1 -s rtol=1e-10 -s output.rows=last %s",
                                model(name), options);
    cr_assert(output.status == 0, "%s\n%s", output.command, output.err);
    return output;
}

// `values` are those at t = 1, of `columns`.
static void expect_values(const char *name, const char *options, const char *columns,
                          const double *values, size_t count) {
    const Output output = run_to_1(name, FORMAT("%s -s output.columns=%s", options, columns));
    cr_assert(output.columns == count && output.rows == 1);
    for (size_t i = 0; i < count; i++)
        cr_expect(fabs(number_at(output, 0, output.cells[i]) - values[i]) <= 1e-8 * fabs(values[i]),
                  "%s: %s is %s, not %g", name, output.cells[i], output.cells[count + i],
                  values[i]);
}

#define EXPECT_VALUES(name, options, columns, ...)                                                 \
    expect_values(name, options, columns, (const double[]){__VA_ARGS__},                           \
                  COUNT_OF(((const double[]){__VA_ARGS__})))

static void expect_shown(const char *name, const char *text) {
    const Output shown = shell("befint show %s", model(name));
    cr_expect(strstr(shown.out, text), "no %s in\n%s%s", text, shown.out, shown.err);
}

Test(sbml_meaning, stoichiometry_is_netted) {
    expect_shown("catalyst", "  E' = -loss/c\n");
    EXPECT_VALUES("catalyst", "", "A,B", exp(-1), 2 - 2 * exp(-1));
}

Test(sbml_meaning, a_species_is_a_concentration_unless_it_cannot_be) {
    EXPECT_VALUES("units", "", "A,B,N", 1.5, 14, 7);
}

Test(sbml_meaning, a_growing_volume_dilutes) {
    EXPECT_VALUES("growing-volume", "", "A,fixed,ruled,slope", 4, 3, 7, -1);
}

Test(sbml_meaning, a_concentration_is_set_with_i_even_where_the_state_is_its_amount) {
    EXPECT_VALUES("growing-volume", "-i A=10 -i c=3", "A,A_amount", 8, 32);
}

Test(sbml_meaning, a_jump_in_volume_keeps_amounts) {
    EXPECT_VALUES("volume-jump", "", "kept,set,ruled", 3, 5, 3);
}

Test(sbml_meaning, a_delayed_concentration_goes_into_the_volume_at_the_firing) {
    EXPECT_VALUES("late-dose", "", "A", 2 * 1.75 / 2);
}

Test(sbml_meaning, initial_assignments_see_the_whole_start) {
    EXPECT_VALUES("initial-assignments", "", "from_rule,from_rate,from_slope", 7, 18, -9);
    EXPECT_VALUES("initial-assignments", "-p k=1", "twice,from_rate", 2, 2);
}

Test(sbml_meaning, reactions_and_stoichiometries_are_symbols_and_locals_hide_globals) {
    EXPECT_VALUES("symbols", "", "A,B,seen", 6, 5, 106);
    EXPECT_VALUES("symbols", "-p first_k=1 -p own=2", "A,B", 2, 2);
}

Test(sbml_meaning, conversion_factors_and_boundaries) {
    EXPECT_VALUES("conversion", "-i source=8", "A,B,source", 2, 5, 8);
}

Test(sbml_meaning, operators_keep_their_meaning) {
    EXPECT_VALUES("formulas", "", "remainder,whole,odd,follows,cube,fourth,bits,power", -1, -3, 1,
                  1, -2, 2, 3, 4.25);
    EXPECT_VALUES("formulas", "", "between,none,secant,pieces,third,orders,least", 1, 1, 1, 2, 18,
                  24, 7);
    cr_expect(
        isnan(number_at(run_to_1("formulas", "-s output.columns=t,undefined"), 0, "undefined")));
    expect_shown("formulas", "small = 1.1e-07\n");
    expect_shown("formulas", "power = (-2)^2 - (1 - 3)/(2*4)\n");
}

Test(sbml_meaning, constants_need_not_be_finite) {
    const Output output = run_to_1("not-finite", "-s output.columns=y,high,low,none");
    EXPECT_NEAR(number_at(output, 0, "y"), 1, 1e-12);
    cr_expect(number_at(output, 0, "high") == INFINITY && number_at(output, 0, "low") == -INFINITY);
    cr_expect(isnan(number_at(output, 0, "none")));
}

Test(sbml_meaning, an_absent_formula_changes_nothing) {
    EXPECT_VALUES("absent", "", "A,p,q", 2, 3, 4);
    expect_exit(run_to_1("absent", ""), 0, "warning: the kinetic law of 'R' has no formula");
}

Test(sbml_meaning, names_give_way_and_titles_stay_text) {
    EXPECT_VALUES("names", "", "t,t__,t_,x_a,pi_,gamma,TRUE_,sum", 1, 1, 2, 3, 4, 5, 6, 43);
    expect_shown("names", "# one @include 'other.cfg'\n");
    expect_exit(shell("befint run %s", model("names")), 2, "t_end is missing.*-s t_end=");
}

Test(sbml_meaning, each_algebraic_rule_finds_its_unknown) {
    EXPECT_VALUES("algebraic", "", "x,y", 2, 8);
    EXPECT_VALUES("algebraic-choice", "", "outer,inner", 3, 3);
}

Test(sbml_meaning, the_start_sees_what_an_algebraic_rule_decides) {
    EXPECT_VALUES("algebraic-start", "", "c,p,A", 8, 4, 1.5);
}

Test(sbml_meaning, events_keep_their_options) {
    EXPECT_VALUES("event-options", "", "early,late,dropped,first,unfired", 0.25, 0.75, 0, 1, 0);
    EXPECT_VALUES("event-order", "", "order,count", 213, 3);
}

Test(sbml_meaning, older_levels) {
    EXPECT_VALUES("level-1", "", "A,p", 6, 18);
    EXPECT_VALUES("level-2", "", "A,B", 4, 8);
}

Test(sbml_meaning, submodels_are_flattened) {
    EXPECT_VALUES("composed", "", "fast__y,slow__y", 1. / 3, 0.5);
    EXPECT_VALUES("composed-conversion", "", "part__A,part__B", 2, 5);
}

Test(sbml_meaning, the_default_columns_are_the_species_and_what_has_a_rate_rule) {
    cr_expect(matches(run_to_1("growing-volume", "").out, "^t,A,fixed,ruled,c\n"));
    cr_expect(matches(run_to_1("initial-assignments", "").out, "^t,A\n"));
    cr_expect(matches(run_to_1("symbols", "").out, "^t,A,B,n\n"));
}

Test(sbml_meaning, a_shown_config_gives_the_same_bytes) {
    FOR_EACH_OF(name, "growing-volume", "late-dose", "names", "algebraic", "composed") {
        const Output direct = shell("befint run %s -s t_end=1", model(*name));
        expect_exit(direct, 0, "^$");
        cr_expect_str_eq(shell("befint show %s | befint run - -s t_end=1", model(*name)).out,
                         direct.out);
    }
}

Test(sbml_meaning, every_command_takes_a_file_whatever_its_name_and_encoding) {
    shell("iconv -t UTF-16 %s >model.txt", model("growing-volume"));
    const Output direct = run_to_1("growing-volume", "");
    cr_expect_str_eq(
        run("problem = `model.txt`; t_end = 1; rtol = 1e-10;", "-s output.rows=last").out,
        direct.out);
    expect_exit(shell("befint check - -s t_end=1 <model.txt"), 0, "^$");
    expect_exit(shell("befint compare model.txt -s t_end=1"), 0, "^");
    const Output sweep = shell("befint sweep model.txt -s t_end=1 -i A=2,4");
    EXPECT_NEAR(number_at(sweep, 1, "A"), 3, 1e-6);
}

Test(sbml_meaning, a_failed_run_points_to_the_line_in_the_sbml) {
    expect_exit(shell("befint run %s -s t_end=2", model("blow-up")), 1,
                "blow-up.xml:8: failed at .*'y'.*<rateRule variable=\"y\">");
    expect_exit(shell("befint run %s -s t_end=1 -p rate=0", model("composed")), 1,
                "parts/growth.xml:9: failed at .*'fast__y'");
}

Test(sbml_meaning, a_value_that_is_needed_and_unset_is_asked_for) {
    const char *command = FORMAT("befint run %s -s t_end=1", model("unset"));
    expect_exit(shell("%s -i A=1", command), 2, "unset.xml:11: .*'k'.*-p k=VALUE");
    expect_exit(shell("%s -p k=1", command), 2, "unset.xml:8: .*'A'.*-i A=VALUE");
    EXPECT_VALUES("unset", "-p k=2 -i A=1", "A", exp(-2));
    expect_exit(shell("befint sweep %s -s t_end=1 -i A=1 -p k=1,2", model("unset")), 0, "^$");
    expect_exit(shell("befint show %s", model("unset")), 0, "warning: .*'k'");
}
