#include "io/input.h"
#include "io/encoding.h"
#include "support/support.h"

SUITE(input);

Test(input, bytes_that_are_not_utf_8_read_as_iconv_reads_windows_1252) {
    Text bytes = {0};
    for (int byte = 0x80; byte <= 0xFF; byte++)
        if (!strchr("\x81\x8D\x8F\x90\x9D", byte)) // these stand for nothing
            text_add(arena, &bytes, FORMAT("%c ", byte));
    write_file("bytes", bytes.items);
    cr_expect_str_eq(decode_text(arena, "bytes", bytes.items, bytes.count)->text,
                     shell("iconv -f CP1252 -t UTF-8 bytes").out);
}

Test(input, the_command_line_may_name_a_pipe_and_a_file_may_not) {
    write_file("m.cfg", "equations = `h = f(t)`; tables = { f = `pipe`; }; t_end = 1;"
                        "output = { times = `f`; };");
    expect_exit(shell("mkfifo pipe; timeout 20 befint run m.cfg"), 2, "not a regular file");
    const Output output = shell("(sleep 0.2; printf '0,2\\n1,3\\n') | befint run m.cfg -s "
                                "tables.f=/dev/stdin");
    cr_expect_str_eq(output.out, "t,h\n0,2\n1,3\n", "%s", output.err);
}
