#include "support/support.h"

#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

static void split_cells(Output *output) {
    LIST(char *) cells = {0};
    size_t lines = 0;
    for (char *cell = FORMAT("%s", output->out), *end; *(end = cell + strcspn(cell, ",\n"));
         cell = end + 1) {
        PUSH(arena, cells, cell);
        if (*end == '\n' && lines++ == 0)
            output->columns = cells.count;
        *end = '\0';
    }
    output->cells = cells.items;
    output->rows = lines > 0 ? lines - 1 : 0;
}

Output shell(const char *format, ...) {
    char command[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    const int status = system(FORMAT("(%s) </dev/null >.out 2>.err", command));
    Output output = {FORMAT("%s", command), WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                     read_file(".out"), read_file(".err")};
    cr_assert(!strstr(output.err, "Sanitizer") && !strstr(output.err, "runtime error"), "%s\n%s",
              command, output.err);
    split_cells(&output);
    return output;
}

Output befint(const char *command, const char *config, const char *options) {
    write_file("m.cfg", config);
    Output output = shell("befint %s m.cfg %s", command, options);
    output.command = FORMAT("%s\n%.400s", output.command, config);
    return output;
}

Output run(const char *config, const char *options) {
    const Output output = befint("run", config, options);
    cr_assert(output.status == 0, "%s\n%s", output.command, output.err);
    return output;
}

const char *text_at(Output output, long row, const char *column) {
    const size_t index = (size_t)(row < 0 ? row + (long)output.rows : row);
    size_t j = 0;
    while (j < output.columns && strcmp(output.cells[j], column) != 0)
        j++;
    cr_assert(index < output.rows && j < output.columns, "no row %ld of %s from %s\n%s", row,
              column, output.command, output.err);
    return output.cells[(index + 1) * output.columns + j];
}

double number_at(Output output, long row, const char *column) {
    const char *text = text_at(output, row, column);
    return *text ? strtod(text, NULL) : NAN;
}

const char *column_text(Output output, const char *column) {
    Text text = {0};
    text_add(arena, &text, "");
    for (size_t i = 0; i < output.rows; i++)
        text_add(arena, &text, FORMAT("%s%s", i ? " " : "", text_at(output, (long)i, column)));
    return text.items;
}

double statistic(Output output, const char *name) {
    const char *key = FORMAT("\"%s\": ", name), *found = strstr(output.err, key);
    cr_assert(found, "no %s in %s", name, output.err);
    return strtod(found + strlen(key), NULL);
}

bool matches(const char *text, const char *pattern) {
    regex_t regex;
    cr_assert(regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB) == 0, "bad pattern %s",
              pattern);
    const bool found = regexec(&regex, text, 0, NULL, 0) == 0;
    regfree(&regex);
    return found;
}

void expect_exit(Output output, int status, const char *pattern) {
    cr_expect(output.status == status && matches(output.err, pattern) &&
                  (status != 2 || !*output.out),
              "%s\nwanted %d and /%s/, got %d: %s", output.command, status, pattern, output.status,
              output.err);
}
