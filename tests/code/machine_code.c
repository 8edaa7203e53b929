#include "code/machine_code.h"
#include "code/assembler.h"
#include "code/x86/lower.h"
#include "support/support.h"

SUITE(machine_code);

enum { SHARED = 48, LONGEST_LOOP = 400, INPUTS = 2 * LONGEST_LOOP + 2, CALLEES = 3 };

// Writes programs that keep the promises of their lifetimes, and no others.
typedef struct {
    RegisterFile file;
    Assembler assembler;
    uint32_t inputs, shared;   // the first are only read; every program may overwrite the second
    LIST(uint32_t) lasting;    // all that must agree in the end
    LIST(uint32_t) of_program; // what the current program may read back
    bool calls;                // whether instructions may call the C library
} Generator;

static double random_value(void) {
    static const double special[] = {NAN, INFINITY, -INFINITY, 0.0,     -0.0,    0.0,   1,
                                     -1,  2,        0.5,       DBL_MAX, DBL_MIN, 5e-324};
    return random_below(5) ? random_between(-1, 3) : special[random_below(COUNT_OF(special))];
}

enum { TABLES = 3 };

static const Table *const *some_tables(void) {
    const Table **tables = NEW(arena, const Table *, TABLES);
    for (int i = 0; i < TABLES; i++)
        tables[i] = table_create(arena, "a", (Between)i, (Outside)i, (double[]){-0.5, 0, 1, 1, 2},
                                 (double[]){1, 3, 2, 0, 1}, 5);
    return tables;
}

static Instruction random_operation(const Generator *g) {
    for (;;) {
        const Instruction i = {(uint8_t)random_below(OP_LOOP),
                               (uint8_t)random_below(function_count),
                               .table = (uint8_t)random_below(TABLES)};
        if ((g->calls || !op_needs_call(i.op)) &&
            (i.op != OP_CALL1 || functions[i.function].value1) &&
            (i.op != OP_CALL2 || functions[i.function].value2))
            return i;
    }
}

static uint32_t random_source(const Generator *g) {
    switch (random_below(8)) {
    case 0: return g->shared + (uint32_t)random_below(SHARED);
    case 1: return (uint32_t)random_below(REGISTER_SIGN_BIT + 1);
    case 2:
        if (g->of_program.count > 0)
            return g->of_program.items[random_below(g->of_program.count)];
        return g->inputs;
    default: return g->inputs + (uint32_t)random_below(SHARED);
    }
}

static uint32_t add_lasting(Generator *g, size_t count) {
    const uint32_t first = register_file_add_vector(&g->file, count);
    for (uint32_t i = 0; i < count; i++)
        PUSH(arena, g->lasting, first + i);
    return first;
}

// A long one first makes all its values and then uses them, so they outnumber the registers.
static void add_statement(Generator *g, uint32_t length) {
    Instruction *code = NEW(arena, Instruction, length);
    const uint32_t held = length > 20 ? length / 2 : 0;
    for (uint32_t n = 0; n < length; n++) {
        Instruction *i = &code[n];
        *i = random_operation(g);
        for (int slot = FIRST; slot <= op_operands(i->op); slot++)
            i->at[slot] =
                n > held && random_below(3) == 0 ? code[random_below(n)].at[TO] : random_source(g);
        if (held && n >= held)
            i->at[FIRST + random_below((size_t)op_operands(i->op))] = code[n - held].at[TO];
        i->lifetime = n < held ? LASTS_FOR_STATEMENT : (uint8_t)random_below(4);
        if (i->lifetime == LASTS_FOR_STATEMENT) {
            i->at[TO] = TEMPORARY | n;
        } else if (i->lifetime == LASTS_FOR_PROGRAM) {
            i->at[TO] = register_file_add(&g->file, 1);
            PUSH(arena, g->of_program, i->at[TO]);
        } else {
            i->lifetime = LASTS_BEYOND;
            i->at[TO] =
                random_below(4) ? add_lasting(g, 1) : g->shared + (uint32_t)random_below(SHARED);
        }
    }
    assembler_add(&g->assembler, code, length);
}

static void choose_loop_operand(const Generator *g, LoopStep *body, uint32_t n, int slot,
                                bool is_contiguous) {
    uint32_t *at = &body[n].instruction.at[slot];
    int32_t *stride = &body[n].stride[slot];
    if (n > 0 && random_below(3) == 0) {
        const LoopStep *earlier = &body[random_below(n)];
        *stride = earlier->stride[TO];
        // The same element, or as in a stencil the one before.
        *at = earlier->instruction.at[TO] - (uint32_t)(*stride && random_below(2));
        return;
    }
    *stride = is_contiguous ? (int32_t)random_below(2) : (int32_t)random_below(4) - 1;
    *at = *stride == 0 ? random_source(g)
                       : g->inputs + (*stride < 0 ? LONGEST_LOOP : (uint32_t)random_below(3));
}

// By its strides, calls and length it becomes a vector loop, is unrolled, or stays interpreted.
static void add_loop(Generator *g) {
    const bool is_long = random_below(8) == 0, is_contiguous = random_below(2);
    const uint32_t length = is_long ? 12 : random_below(8) ? 1 + (uint32_t)random_below(8) : 60;
    const size_t count = is_long ? LONGEST_LOOP - random_below(9) : 2 + random_below(30);
    LoopStep *body = NEW(arena, LoopStep, length);
    for (uint32_t n = 0; n < length; n++) {
        Instruction *i = &body[n].instruction;
        *i = random_operation(g);
        for (int slot = FIRST; slot <= op_operands(i->op); slot++)
            choose_loop_operand(g, body, n, slot, is_contiguous);
        i->at[TO] = TEMPORARY | n;
        if (n + 1 == length || random_below(3) == 0) {
            add_lasting(g, VECTOR_PADDING); // for the element before the first
            i->at[TO] = add_lasting(g, count);
            i->lifetime = LASTS_BEYOND;
            body[n].stride[TO] = 1;
        }
    }
    assembler_add_loop(&g->assembler, (Loop){body, length, count, random_below(2)});
    PUSH(arena, g->of_program, body[length - 1].instruction.at[TO] + (uint32_t)random_below(count));
}

static const Program *random_program(Generator *g, size_t parts, bool loops,
                                     const Program *const *callees, size_t callee_count) {
    g->of_program.count = 0;
    for (size_t part = 0; part < parts; part++) {
        const size_t kind = random_below(8);
        g->calls = random_below(3) == 0;
        if (kind == 0 && loops)
            add_loop(g);
        else if (kind == 1 && callee_count > 0)
            assembler_add_run(&g->assembler, (uint32_t)random_below(callee_count));
        else
            add_statement(g, kind == 2 ? 100 : 1 + (uint32_t)random_below(6));
    }
    Program *program = NEW(arena, Program, 1);
    *program = assembler_finish(&g->assembler, 0);
    program->callees = callee_count > 0 ? callees : NULL;
    return program;
}

static const Program *generate(Generator *g) {
    register_file_create(arena, &g->file);
    g->file.tables = some_tables();
    g->assembler.file = &g->file;
    g->inputs = register_file_add_vector(&g->file, INPUTS + VECTOR_PADDING);
    g->shared = add_lasting(g, SHARED);
    const Program **callees = NEW(arena, const Program *, CALLEES);
    // The short ones are inlined.
    for (size_t i = 0; i < CALLEES; i++)
        callees[i] = random_program(g, random_below(2) ? 2 : 12, random_below(2), callees, i);
    const bool is_one_block = random_below(4) == 0;
    return random_program(g, 24, !is_one_block, callees, is_one_block ? 0 : CALLEES);
}

// Returns the share of the results that are numbers.
static double check_random_program(Isa isa, bool in_lanes, int trial) {
    Generator g = {0};
    const Program *program = generate(&g);
    MachineCode *code;
    cr_assert(machine_code_create(arena, &g.file, isa, in_lanes, &program, 1, &code));
    const size_t lanes = in_lanes ? (size_t)isa_width(isa) : 1;
    const Registers wide = registers_create(arena, &g.file, lanes);
    Registers alone[VECTOR_GROUP];
    for (size_t lane = 0; lane < lanes; lane++) {
        alone[lane] = registers_create(arena, &g.file, 1);
        for (size_t at = g.inputs; at < g.shared + SHARED; at++)
            wide.values[at * lanes + lane] = alone[lane].values[at] = random_value();
        program_interpret(program, &alone[lane]);
    }
    code(wide.values, wide.tiles);

    size_t numbers = 0;
    for (size_t i = 0; i < g.lasting.count * lanes; i++) {
        const size_t at = g.lasting.items[i / lanes], lane = i % lanes;
        const double found = wide.values[at * lanes + lane], wanted = alone[lane].values[at];
        if (!same_bits(found, wanted))
            cr_assert_fail("set %d, trial %d, register %zu, lane %zu: %a, not %a", isa, trial, at,
                           lane, found, wanted);
        numbers += !isnan(wanted);
    }
    return (double)numbers / (double)(g.lasting.count * lanes);
}

static void check_random_programs(bool in_lanes) {
    enum { TRIALS = 150 };
    require_machine_code();
    Arena *const whole = arena;
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++) {
        double numbers = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            arena = arena_child(whole);
            numbers += check_random_program(isa, in_lanes, trial);
            arena_destroy(arena);
        }
        arena = whole;
        cr_expect(numbers > 0.5 * TRIALS, "NaN would hide too much");
    }
}

Test(machine_code, gives_the_interpreters_bits_on_random_programs) {
    check_random_programs(false);
}

Test(machine_code, gives_them_in_every_lane) {
    check_random_programs(true);
}

static void check_operation(Op op, Isa isa, bool in_lanes) {
    static const double values[] = {NAN, -INFINITY, -2.5, -5e-324, -0.0, 0, 1, DBL_MAX, INFINITY};
    const size_t count = COUNT_OF(values), lanes = in_lanes ? (size_t)isa_width(isa) : 1;
    const uint8_t function = (uint8_t)(function_find(op == OP_CALL1 ? "log" : "atan2") - functions);
    RegisterFile file;
    register_file_create(arena, &file);
    file.tables = some_tables();
    const uint32_t at = register_file_add(&file, OPERAND_SLOTS);
    const Program *program = &(Program){(Instruction[]){
        {(uint8_t)op, function, LASTS_BEYOND, 2, {at, at + 1, at + 2, at + 3}}, {OP_END}}};
    MachineCode *code;
    cr_assert(machine_code_create(arena, &file, isa, in_lanes, &program, 1, &code));
    double *r = registers_create(arena, &file, lanes).values;
    for (size_t i = 0; i < count * count * count; i++) {
        double *row = r + at * lanes + i % lanes;
        const double a = row[FIRST * lanes] = values[i % count],
                     b = row[SECOND * lanes] = values[i / count % count],
                     c = row[THIRD * lanes] = values[i / count / count];
        code(r, NULL);
        if (!same_bits(*row, op_value_with(op, &functions[function], file.tables[2], a, b, c)))
            cr_assert_fail("set %d, operation %d of %g, %g, %g: %g", isa, op, a, b, c, *row);
    }
}

Test(machine_code, every_operation_is_right_on_every_special_value) {
    require_machine_code();
    for (Isa isa = ISA_BASELINE; isa <= isa_best(); isa++)
        for (Op op = 0; op < OP_LOOP; op++)
            for (int in_lanes = 0; in_lanes <= 1; in_lanes++)
                check_operation(op, isa, in_lanes);
}

Test(machine_code, every_method_writes_the_same_bytes_without_it) {
    require_machine_code();
    static const char *const models[] = {
        "problem = `hires`; t_end = 5;", "problem = `brusselator`; parameters = { N = 21; };",
        "equations = `h' = sin(t) - sqrt(h); x'' = -abs(x)^1.5*sign(x) - mod(t, 1)*h; e = x*h`; "
        "initial = { * = 1; }; nonnegative = `h`; t_end = 8; output = { columns = `t,h,x,e`; }; "
        "events = ({ when = `x < -0.5`; set = `x_t = 1`; });"};
    for (size_t m = 0; m < COUNT_OF(models); m++) {
        for (MethodId method = 0; method < METHOD_COUNT; method++) {
            const char *options =
                FORMAT("--stats -s output.digits=17 -s method=%s %s", method_names[method],
                       method == METHOD_LEAPFROG ? "-s step=0.001 -s t_end=0.1"
                       : method <= METHOD_BDF2   ? "-s rtol=1e-3"
                                                 : "");
            const Output fast = run(models[m], options),
                         slow = run(models[m], FORMAT("%s -s code=interpreted", options));
            cr_expect(strcmp(fast.out, slow.out) == 0, "%s", slow.command);
            expect_exit(fast, 0, "\"code\": \"machine\"");
            expect_exit(slow, 0, "\"code\": \"interpreted\"");
        }
    }
}
