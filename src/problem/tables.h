// The tables of a config: from their keys, and their files, to functions.
#ifndef PROBLEM_TABLES_H
#define PROBLEM_TABLES_H

#include "code/table.h"
#include "config/config.h"
#include "language/equations.h"

void tables_declare(Equations *equations, const Config *config);
// Reads the table that a value gives for this name, and leaves it in the value, unless its rows
// are formulas.
void tables_prepare(Equations *equations, const Config *config, const char *name, Value *value);
// Call once all values are prepared. Reports tables that nothing uses.
void tables_check_use(const Equations *equations, const Config *config);

// As the equations number them. `config` may be a copy with other values. One whose rows are
// formulas is NULL.
const Table **tables_of(Arena *arena, const Equations *equations, const Config *config);
// Fills those in. Returns, by parameter, whether another value would make other tables.
const bool *tables_evaluate(Arena *arena, const Table **tables, const Equations *equations,
                            const Config *config, const Formula *const *parameters);
bool tables_are_those_of(const Table *const *tables, const Equations *equations,
                         const Config *config);
// What stands for a table in a column of a sweep: its file, or the line that it is written on.
const char *tables_label(const Value *value, char *room, size_t size);

#endif
