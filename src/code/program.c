#include "code/program.h"

#define A r[i->at[FIRST]]
#define B r[i->at[SECOND]]
#define C r[i->at[THIRD]]
#define F (&functions[i->function])

// Each instruction jumps straight to the next one's code (a GNU extension), which gives the branch
// predictor a place of its own to learn each.
// clang-format off
#define AS_LABEL(name, operands, value) &&run_##name,
#define AS_CODE(name, operands, value) run_##name: r[i->at[TO]] = value; goto *labels[(++i)->op];

void program_run(const Program *program, double *registers, double *tiles) {
    static const void *const labels[] = {OPERATIONS(AS_LABEL) &&run_LOOP, &&run_END};
    // clang-format on
    const Instruction *i = program->code;
    double *const r = registers;
    goto *labels[i->op];

    OPERATIONS(AS_CODE)
run_LOOP:
    program->vector->run_loop(&program->loops[i->at[TO]], r, tiles);
    goto *labels[(++i)->op];
run_END:
    return;
}
