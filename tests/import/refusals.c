#include "support/support.h"

SUITE(sbml_refusals);

#define CORE "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'"
#define PACKAGE(name, required)                                                                    \
    " xmlns:" name "='http://www.sbml.org/sbml/level3/version1/" name "/version1' " name           \
    ":required='" required "'"
#define COMP CORE PACKAGE("comp", "true") ">"
#define MATH(content) "<math xmlns='http://www.w3.org/1998/Math/MathML'>" content "</math>"
#define Y "<listOfParameters><parameter id='y' value='1' constant='false'/></listOfParameters>"
#define RULES(rules) Y "\n<listOfRules>" rules "</listOfRules>"
#define RATE(content) "<rateRule variable='y'>" MATH(content) "</rateRule>"
#define SUBMODEL(id, model) "<comp:submodel comp:id='" id "' comp:modelRef='" model "'/>"
#define SUBMODELS(list) "<comp:listOfSubmodels>" list "</comp:listOfSubmodels>"

static Output run_file(const char *text) {
    write_file("m.xml", text);
    return shell("befint run m.xml -s t_end=1");
}

// The content starts on line 2.
static Output run_model(const char *content) {
    return run_file(FORMAT(CORE "><model>\n%s</model></sbml>", content));
}

static Output run_external(const char *source) {
    return run_file(FORMAT(COMP "<model>" SUBMODELS(SUBMODEL("a", "part")) //
                           "</model><comp:listOfExternalModelDefinitions>\n"
                           "<comp:externalModelDefinition comp:id='part' comp:source='%s'/>"
                           "</comp:listOfExternalModelDefinitions></sbml>",
                           source));
}

static const char *repeated(const char *text, int count) {
    Text all = {0};
    while (count-- > 0)
        text_add(arena, &all, text);
    return all.items;
}

Test(sbml_refusals, what_befint_cannot_solve_is_refused_by_name) {
    expect_exit(shell("befint run '%s' -s t_end=1", source_path("tests/import/models/delay.xml")),
                2, "delay.xml:8: .*delay\\(\\)");
    expect_exit(run_model("<listOfReactions><reaction id='R' reversible='true' fast='true'/>"
                          "</listOfReactions>"),
                2, "m.xml:2: 'R' is a fast reaction");
    expect_exit(run_file(CORE PACKAGE("qual", "true") "><model/></sbml>"), 2, "package 'qual'");
    expect_exit(run_file(CORE PACKAGE("unheard", "true") "><model/></sbml>"), 2, "'unheard'");
    write_file("part.xml",
               CORE "><model>" RULES(RATE("<apply><csymbol "
                                          "definitionURL='http://www.sbml.org/sbml/symbols/rateOf'/"
                                          "><ci>y</ci></apply>")) "</model></sbml>");
    shell("sed s/growth.xml/part.xml/ '%s' >relay.xml; sed s,parts/,, '%s' >m.xml",
          source_path("tests/import/models/parts/relay.xml"),
          source_path("tests/import/models/composed.xml"));
    expect_exit(shell("befint show m.xml"), 2, "rateOf in a submodel.*comp:id=.slow");
}

Test(sbml_refusals, an_optional_package_is_passed_over_and_a_constraint_is_not) {
    expect_exit(run_file(CORE PACKAGE("layout", "false") "><model>" RULES(RATE(
                    "<cn>1</cn>")) "<layout:listOfLayouts><layout:layout/></layout:listOfLayouts>"
                                   "</model></sbml>"),
                0, "^$");
    expect_exit(run_model("<listOfConstraints><constraint>" MATH(
                    "<false/>") "</constraint></listOfConstraints>"),
                0, "m.xml:2: warning: this constraint is not checked");
}

Test(sbml_refusals, broken_xml_gets_its_line) {
    const char *const cases[][2] = {
        {"<a>\n</b>", "3: broken XML: expected </a>, to close the tag on line 2"},
        {"\n<a b=1/>", "3: broken XML: an attribute needs"},
        {"<a b='1/>\n<c/>", "2: broken XML: this quote is never closed"},
        {"<a\n<c/>", "2: broken XML: this tag lacks its >"},
        {"<notes>\nR&D</notes>", "3: broken XML: this entity"},
        {"<!-- \n", "2: broken XML: this <!-- is never closed"},
        {"<x:a/>", "2: broken XML: a prefix"},
        {"< a/>", "2: broken XML: a name is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_exit(run_model(cases[i][0]), 2, FORMAT("^m.xml:%s", cases[i][1]));
    expect_exit(run_file(CORE ">\n<model>\n"), 2, "m.xml:2: broken XML: the file ends too soon");
    expect_exit(run_file(CORE "/>\n<more/>"), 2, "m.xml:2: broken XML: there is more");
    expect_exit(run_file("<html/>"), 2, "not SBML: it starts with <html>");
    expect_exit(run_file(CORE "/>"), 2, "holds no model");
}

Test(sbml_refusals, an_invalid_model_gets_its_line_and_id) {
    const char *const cases[][2] = {
        {RULES(RATE("<ci/>")), "3: this <ci> names nothing"},
        {RULES(RATE("<ci>k</ci>")), "3: 'k' is used here"},
        {RULES(RATE("<apply><ci>y</ci><cn>1</cn></apply>")), "3: 'y' is called here"},
        {RULES(RATE("<apply><divide/><cn>1</cn></apply>")), "3: .*cannot take 1 operand"},
        {RULES(RATE("<apply><curl/><cn>1</cn></apply>")), "3: this is not valid SBML"},
        {RULES(RATE("<cn>1</cn>") RATE("<cn>2</cn>")), "3: 'y' has two rules"},
        {RULES(RATE("<cn>1</cn>") "<algebraicRule>" MATH("<ci>y</ci>") "</algebraicRule>"),
         "3: the model is overdetermined"},
        {RULES("<assignmentRule variable='y'>" MATH("<ci>y</ci>") "</assignmentRule>"), "3: .*y"},
        {RULES("<rateRule variable='y'><math xmlns='mathml'/></rateRule>"), "3: .*namespace"},
        {"<listOfParameters><parameter id='a' constant='true'/>\n<parameter id='a' "
         "constant='true'/></listOfParameters>",
         "3: the id 'a' is used twice"},
        {"<listOfParameters><parameter id='a = 1; b' constant='true'/></listOfParameters>",
         "2: .*valid"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_exit(run_model(cases[i][0]), 2, FORMAT("^m.xml:%s", cases[i][1]));
}

Test(sbml_refusals, no_entity_is_expanded_or_fetched) {
    write_file("private.txt", "contents");
    FOR_EACH_OF(doctype, "[<!ENTITY e SYSTEM 'private.txt'>]", "SYSTEM 'private.txt'",
                "[<!ENTITY a 'aaaa'><!ENTITY e '&a;&a;&a;&a;'>]") {
        const Output output =
            run_file(FORMAT("\n<!DOCTYPE sbml %s>" CORE "><model name='&e;'/></sbml>", *doctype));
        expect_exit(output, 2, "m.xml:2: a DOCTYPE is refused: the limit on entities");
        cr_expect(!strstr(output.err, "contents"));
    }
}

Test(sbml_refusals, a_model_reads_only_local_sbml_files) {
    FOR_EACH_OF(url, "http://nowhere.invalid/m.xml", "file://nowhere.invalid/m.xml", "urn:x:y") {
        expect_exit(run_external(*url), 2, "m.xml:2: .* is a URL");
    }
    shell("echo contents >text; echo '<a>contents' >other.xml; printf 'contents\\0' >binary; "
          "mkfifo pipe");
    FOR_EACH_OF(path, "text", "other.xml", "binary") {
        const Output output = run_external(*path);
        expect_exit(output, 2, "m.xml:2: .* is not an SBML file");
        cr_expect(!strstr(output.err, "contents"));
    }
    expect_exit(run_external("pipe"), 2, "m.xml:2: pipe is not a regular file");
    expect_exit(run_external("missing.xml"), 2, "m.xml:2: cannot read missing.xml");
    write_file("a part.xml", "<!DOCTYPE sbml>" CORE "><model/></sbml>");
    expect_exit(run_external("a%20part.xml"), 2, "a part.xml:1: a DOCTYPE is refused");
    write_file("part.xml", CORE "><model>" RULES(RATE("<cn>1</cn>")) "</model></sbml>");
    expect_exit(run_external("file:part.xml"), 0, "^$");
    expect_exit(shell("befint run m.xml -s t_end=1 -o part.xml"), 2, "part.xml");
}

Test(sbml_refusals, submodels_meet_their_limits) {
    expect_exit(run_external("m.xml"), 2, "in a cycle.*limit of 32");
    expect_exit(run_file(COMP "<model>" SUBMODELS(SUBMODEL("a", "b")) "</model></sbml>"), 2,
                "there is no model 'b'");
    Text doubling = {0};
    for (int i = 0; i < 30; i++)
        text_add(arena, &doubling,
                 FORMAT("<comp:modelDefinition id='m%d'>" SUBMODELS(
                            SUBMODEL("a", "m%d") SUBMODEL("b", "m%d")) "</comp:modelDefinition>",
                        i, i + 1, i + 1));
    expect_exit(run_file(FORMAT(COMP "<model>" SUBMODELS(SUBMODEL("a", "m0")) //
                                "</model><comp:listOfModelDefinitions>%s<comp:modelDefinition "
                                "id='m30'/></comp:listOfModelDefinitions></sbml>",
                                doubling.items)),
                2, "limit of 1000 submodels");
}

Test(sbml_refusals, a_slow_import_is_stopped) {
    Text parameters = {0};
    for (int i = 0; i < 50000; i++)
        text_add(arena, &parameters, FORMAT("<parameter id='p%d' value='1' constant='true'/>", i));
    write_file("m.xml", FORMAT(COMP "<model>" SUBMODELS(SUBMODEL("a", "m")) //
                               "</model><comp:listOfModelDefinitions><comp:modelDefinition id='m'>"
                               "<listOfParameters>%s</listOfParameters></comp:modelDefinition>"
                               "</comp:listOfModelDefinitions></sbml>",
                               parameters.items));
    // A lower limit of the user's own stays in force, and saves the wait.
    expect_exit(shell("ulimit -S -t 1; befint show m.xml"), 2, "m.xml:1: .*limit of 30 seconds");
}

Test(sbml_refusals, nesting_and_operands_meet_their_limits) {
    expect_exit(run_model(repeated("<notes>", 100000)), 2, "limit of 1000 levels");
    const char *nested = FORMAT("%s<cn>1</cn>%s", repeated("<apply><plus/><cn>1</cn>", 990),
                                repeated("</apply>", 990));
    EXPECT_NEAR(number_at(run_model(FORMAT(RULES(RATE("%s")), nested)), -1, "y"), 992, 1e-9);
    const char *sum = RULES(RATE("<apply><plus/>%s</apply>"));
    EXPECT_NEAR(number_at(run_model(FORMAT(sum, repeated("<cn>1</cn>", 10000))), -1, "y"), 10001,
                1e-8);
    expect_exit(run_model(FORMAT(sum, repeated("<cn>1</cn>", 10001))), 2,
                "limit of 10000 operands");
}

Test(sbml_refusals, without_its_importer_befint_says_what_to_install) {
    write_file("m.xml", CORE "><model/></sbml>");
    shell("cp \"$(command -v befint)\" .");
    expect_exit(shell("PATH=. ./befint show m.xml"), 3, "install libSBML \\(libsbml5-dev");
    expect_exit(shell("PATH=. ./befint run lorenz -s t_end=1"), 0, "^$");
    expect_exit(shell("./befint show m.xml"), 0, "^$");
    shell("printf '#!/bin/sh\\nexit $STATUS\\n' >befint-sbml && chmod +x befint-sbml");
    expect_exit(shell("STATUS=1 ./befint show m.xml"), 3, "befint-sbml gave up on m.xml");
    expect_exit(shell("STATUS=0 ./befint show m.xml"), 3, "cut short");
}

Test(sbml_refusals, show_takes_no_config) {
    expect_exit(befint("show", "t_end = 1;", ""), 2, "neither SBML nor a built-in");
}
