#include "code/program.h"

#define A r[i->at[FIRST]]
#define B r[i->at[SECOND]]
#define C r[i->at[THIRD]]
#define F (&functions[i->function])
#define T program->tables[i->table]

// Each instruction jumps straight to the next one's code (a GNU extension), which gives the branch
// predictor a place of its own to learn each.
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
