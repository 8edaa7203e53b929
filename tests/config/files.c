// Files as people write and save them.
#include "support/support.h"

SUITE(files);

static const char clean[] =
    "# caf\u00e9\nequations = `\n  y'' = -k*y # a spring\n`;\nparameters = { k = 3e10; };\ninitial "
    "= { y = -1.0; y_t = 0.0; };\nt_end = 1e-5;\noutput = { times = [0.0, 5e-6, 1e-5]; };\n";

Test(files, other_encodings_and_spellings_give_the_same_result) {
    static const char *const conversions[] = {
        "printf '\\357\\273\\277'; cat",
        "iconv -f UTF-8 -t UTF-16",
        "iconv -f UTF-8 -t UTF-16BE",
        "iconv -f UTF-8 -t UTF-16LE",
        "iconv -f UTF-8 -t LATIN1",
        "sed 's/$/\\r/'",
        "sed 's/$/\\r\\r/'",
        "tr '\\n' '\\r'",
        "cat; printf '// the end'",
        "cat; printf '\\032'",
        "sed \"s/''/\u2033/; s/= \\\"/= \u201c/; s/^\\\"/\u201d/; s/-/\u2212/g; s/ /\u00a0/g\"",
        "sed \"s/''/\u2019\u2019/; s/= \\\"/= \u201c/; s/^\\\"/\u201d/; s/= -/= \u2013/\" | iconv "
        "-f UTF-8 -t CP1252",
        "sed 's/3e10/30000000000/; s/\\[0.0/[0/; s/1e-5]/1e-5,]/'",
        "sed 's/3e10/30000000000L/; s/5e-6/\"1e-5\\/2\"/; s/;/;;/; s/t_end =/t_end:/'",
    };
    const char *wanted = run(clean, "").out;
    for (size_t i = 0; i < COUNT_OF(conversions); i++) {
        const Output output =
            shell("(%s) <m.cfg | LC_ALL=de_DE.UTF-8 befint run -", conversions[i]);
        cr_expect_str_eq(output.out, wanted, "%s\n%s", conversions[i], output.err);
    }
    expect_exit(shell("(cat m.cfg; echo 'oops = 1;') | tr '\\n' '\\r' | iconv -f UTF-8 -t UTF-16 | "
                      "befint run -"),
                2, "<stdin>:9:");
}

Test(files, slips_are_named_with_their_line_and_fix) {
    static const char *const table[][2] = {
        {"step = 0,1;", "decimal point"},
        {"output = { times = [0,05]; };", "decimal point"},
        {"output = { times = [0,5, 1,5]; };", "decimal comma"},
        {"step = 010;", "zero"},
        {"step = 1 000;", "spaces"},
        {"step = 0x10;", "decimal number"},
        {"step = 1d-3;", "exponent"},
        {"step = 1/3;", "\"1/3\""},
        {"step = 1 / 3;", "\"1 / 3\""},
        {"step = 1//3;", "quotes"},
        {"step = .;", "quotes"},
        {"step = 1e;", "quotes"},
        {"output = { times = [1, 2 * pi]; };", "\"2 \\* pi\""},
        {"method = be;", "\"be\""},
        {"method = 'be';", "double quotes"},
        {"method = `be;\ndescription = `x`;", "never closed"},
        {"method = `be``;", "never closed"},
        {"step = 1; `", "stray"},
        {"/* step = 1;", "comment"},
        {"step = 1e999;", "step.*overflows"},
        {"step = 1e-999;", "too small"},
        {"step = ;", "missing"},
        {"step 1;", "'='"},
        {"step = 1; step = 2;", "duplicate.*'step'"},
        {"output = { rows = `last`;", "never closed"},
        {"output = { times = [1, 2; };", "never closed"},
        {"output = { times = [1 2]; };", "comma"},
        {"};", "closes no"},
        {"% step = 1;", "#"},
        {"output.every = 1;", "group"},
        {"every = 1;", "output.every"},
        {"output = { step = 1; };", "outside"},
        {"output = `a.csv`;", "group"},
        {"dt = 1;", "mean 'step'"},
        {"output = { evry = 1; };", "output.every"},
        {"parameters = { \u03c3 = 1; };", "Greek.*sigma"},
        {"parameters = { a-b = 1; };", "a name is"},
        {"parameters = { true = 1; };", "cannot be a name"},
        {"parameters = { r = [1, 2]; };", "one number"},
        {"parameters = { r = `r + 1`; };", "circular"},
        {"parameters = { r = `1/0`; };", "finite"},
        {"parameters = { sigam = 1; };", "mean 'sigma'"},
        {"parameters = 3;", "group"},
        {"initial = { x' = 1; };", "x_t"},
        {"initial = { u[1] = 1; };", "u_1"},
        {"initial = { X = 1; };", "mean 'x'"},
        {"parameters = { r = `y`; };", "constant"},
        {"exact = { x = `y`; };", "not on a state"},
        {"step = true;", "number"},
        {"step = 1;\x01", "U\\+0001"},
        {"description = `a\\x00`;", "NUL"},
        {"output = { file = `C:\\new`; };", "control"},
        {"equations = `x' = 1`;", "both"},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++)
        expect_exit(befint("run", FORMAT("problem = `lorenz`;\n%s\n", table[i][0]), ""), 2,
                    FORMAT("^m.cfg:2: .*%s", table[i][1]));
    expect_exit(shell("befint run ."), 2, "folder");
    expect_exit(shell("printf 'step = 1;\\0' | befint run -"), 2, "NUL");
    expect_exit(shell("befint run -"), 2, "no equations");
}

Test(files, includes_and_problems_are_found_beside_the_file_that_names_them) {
    shell("mkdir -p a/b");
    write_file("a/top.cfg",
               "@include `b/middle.cfg`\nparameters = {\n  @include `b/values.cfg`\n};");
    write_file("a/b/middle.cfg", "problem = `model.cfg`; step = 1;");
    write_file("a/b/model.cfg", "equations = `y' = k`; initial = { y = 0; }; t_end = 1;");
    write_file("a/b/values.cfg", "k = 7;");
    cr_expect_str_eq(shell("befint run a/top.cfg").out, "t,y\n0,0\n1,7\n");

    write_file("a/b/values.cfg", "\n\nk = oops;");
    expect_exit(shell("befint run a/top.cfg"), 2, "^a/b/values.cfg:3:");
    write_file("a/b/values.cfg", "\n@include `../top.cfg`");
    expect_exit(shell("befint run a/top.cfg"), 2, "^a/b/values.cfg:2: .*cycle");
    expect_exit(befint("run", "\n@include `none.cfg`", ""), 2, "^m.cfg:2: .*No such");
    expect_exit(befint("run", "problem = `m.cfg`;", ""), 2, "cycle");
    expect_exit(befint("run", "problem = `a/b/middle.cfg`;", ""), 2, "only the model");
}

Test(files, a_long_group_is_read_whole_and_its_duplicates_found) {
    const char list[] = "seq 1 5000 | sed 's/.*/u_& = &;/'";
    write_file("head", "equations = `u[i]' = 0 for i = 1..5000; s = sum(u[i] for i = 1..5000)`; "
                       "t_end = 0; output = { columns = `s`; }; initial = {\n");
    cr_expect_str_eq(shell("(cat head; %s; echo '};') | befint run -", list).out, "s\n12502500\n");
    expect_exit(shell("(cat head; %s; echo 'u_7 = 0; };') | befint run -", list), 2,
                ":5002: duplicate.*u_7");
}

Test(files, limits_are_stated) {
    expect_exit(shell("(echo 'parameters = {'; seq 1 60000 | sed 's/.*/k& = 1;/') | befint run -"),
                2, "limit of 50000");
    expect_exit(shell("(echo 'a = '; seq 1 9000 | sed 's/.*/(/') | befint run -"), 2,
                "limit of 32");
    expect_exit(shell("head -c 40000000 /dev/zero | befint run -"), 2, "limit of 32 MB");
}

Test(files, text_stays_text_in_messages_and_cells) {
    const Output message = befint("run", "problem = `lorenz`; method = `\x1b[31m\xc2\x9b`;", "");
    cr_expect(message.status == 2 && !strchr(message.err, 0x1B) &&
              !strstr(message.err, "\xc2\x9b"));
    const Output cells = run("problem = `lorenz`; events = ({ name = `=1+\\`x\\`,2`; at = 0; stop "
                             "= true; }); output = { columns = `t, solver.event`; };",
                             "");
    cr_expect_str_eq(cells.out, "t,solver.event\n0,\"'=1+\"\"x\"\",2\"\n");
}
