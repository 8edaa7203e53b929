#include "code/wide.h"
#include "support/support.h"

SUITE(wide);

static void check_operation(Isa isa, Op op) {
    static const double special[] = {0, -0.0, 1, -2.5, 1e-300, INFINITY, -INFINITY, NAN};
    RegisterFile file;
    register_file_create(arena, &file);
    const uint32_t to = register_file_add(&file, OPERAND_SLOTS);
    const Instruction code[] = {{.op = (uint8_t)op, .at = {to, to + 1, to + 2, to + 3}},
                                {.op = OP_END}};
    const Table *table = table_create(arena, "f", BETWEEN_CUBIC, OUTSIDE_REPEAT,
                                      (double[]){-1, 0, 2}, (double[]){1, 3, 2}, 3);
    file.tables = &table;
    const Program *program = &(Program){.code = code, .tables = &table};
    WideProgram wide;
    cr_assert_eq(wide_programs_create(&file, isa, true, &program, 1, &wide), LANES);
    const Registers registers = registers_create(arena, &file, LANES);
    double *result = registers.values + (size_t)to * LANES, *a = result + LANES, *b = a + LANES,
           *c = b + LANES;
    for (size_t lane = 0; lane < LANES; lane++) {
        a[lane] = special[lane % COUNT_OF(special)];
        b[lane] = special[lane / COUNT_OF(special)];
        c[lane] = random_between(-1, 1);
    }
    wide_run(&wide, &registers);
    for (size_t lane = 0; lane < LANES; lane++) {
        const double expected = op_value_with(op, NULL, table, a[lane], b[lane], c[lane]);
        cr_expect(result[lane] == expected || (isnan(expected) && isnan(result[lane])),
                  "set %d, op %d of %g, %g: %g", isa, op, a[lane], b[lane], result[lane]);
    }
}

Test(wide, interpreted_lanes_give_each_operations_value) {
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++)
        for (Op op = 0; op < OP_LOOP; op++)
            if (op != OP_CALL1 && op != OP_CALL2)
                check_operation(isa, op);
}
