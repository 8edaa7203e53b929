#include "code/program.h"

#define A r[i->at[FIRST]]
#define B r[i->at[SECOND]]
#define C r[i->at[THIRD]]
#define F (&functions[i->function])
#define T program->tables[i->table]

// A loop around a C `switch` would send every instruction through one jump, which is hard to
// predict. So the code of each operation ends in its own jump to the next (a GNU extension).
// clang-format off
#define AS_LABEL(name, operands, value) &&run_##name,
#define AS_CODE(name, operands, value) run_##name: r[i->at[TO]] = value; goto *labels[(++i)->op];

const Instruction *program_interpret_part(const Program *program, const Instruction *next,
                                          const Registers *registers) {
    static const void *const labels[] = {OPERATIONS(AS_LABEL) &&run_LOOP, &&stop, &&stop};
    // clang-format on
    const Instruction *i = next;
    double *const r = registers->values;
    goto *labels[i->op];

    OPERATIONS(AS_CODE)
run_LOOP:
    program->vector->run_loop(&program->loops[i->at[TO]], r, registers->tiles);
    goto *labels[(++i)->op];
stop:
    return i;
}

void program_interpret(const Program *program, const Registers *registers) {
    for (const Instruction *i = program->code;
         (i = program_interpret_part(program, i, registers))->op == OP_RUN; i++)
        program_run(program->callees[i->at[TO]], registers);
}

void program_visit(const Program *program, void (*visit)(void *context, Instruction instruction),
                   void *context) {
    for (const Instruction *i = program->code; i->op != OP_END; i++) {
        if (i->op == OP_RUN) {
            program_visit(program->callees[i->at[TO]], visit, context);
        } else if (i->op == OP_LOOP) {
            const Loop *loop = &program->loops[i->at[TO]];
            for (size_t repeat = 0; repeat < loop->count; repeat++)
                for (size_t step = 0; step < loop->length; step++)
                    visit(context, loop_step_at(&loop->body[step], repeat));
        } else {
            visit(context, *i);
        }
    }
}
