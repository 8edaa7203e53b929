#include "solver/lanes/fixed_code.h"

#include "code/inputs.h"
#include "solver/newton/equation.h"
#include "solver/schemes/stages.h"
#include "solver/schemes/trend.h"

// Past these, the lanes' registers no longer fit in a core's L2 cache.
enum { MOST_STATES = 200, MOST_OPERATIONS = 4096, MOST_PRODUCTS = 4096, MOST_REGISTERS = 16384 };
// In a small model each operation waits for the one before, so several vectors are interleaved to
// keep the processor busy. That gains nothing once f and the factorisation are longer than this.
enum { LONGEST_INTERLEAVED = 150 };

typedef struct {
    Kernel *k;
    FixedLanes *lanes;
    const Unrolled *unrolled;
    Ref y, f;
    Ref difference, predicted, base, trend[TREND_ROWS];
    Ref change, last_change; // sums of squares of a correction, relative to the state
} Writer;

static Ref magnitude(Kernel *k, Ref x) {
    return kernel_unary(k, OP_ABS, x);
}

static Ref times(Kernel *k, double factor, Ref x) {
    return kernel_multiply(k, kernel_constant(k, factor), x);
}

// 1 or 0.
static Ref is_at_most(Kernel *k, Ref a, Ref b) {
    return kernel_unary(k, OP_NONPOSITIVE, kernel_subtract(k, a, b));
}

static Ref while_iterating(const Writer *w, Ref value, Ref otherwise) {
    return kernel_apply(w->k, OP_SELECT, w->lanes->iterating, value, otherwise);
}

static void write_guess(const Writer *w) {
    Kernel *k = w->k;
    const Ref *weight = w->lanes->weights, state = w->lanes->state;
    kernel_each(k, w->lanes->size);
    kernel_set(k, w->predicted,
               kernel_multiply_add(k, weight[WEIGHT_PREDICTED], w->difference, state));
    kernel_set(k, w->base, kernel_multiply_add(k, weight[WEIGHT_BASE], w->difference, state));
    Ref forecast = w->trend[0];
    for (size_t j = 1; j < TREND_ROWS; j++)
        forecast = kernel_add(k, forecast, w->trend[j]);
    const Ref is_smooth = is_at_most(k, magnitude(k, w->trend[TREND_ROWS - 1]),
                                     times(k, SMOOTH_TREND, magnitude(k, w->predicted)));
    const Ref line = kernel_multiply_add(k, weight[WEIGHT_GUESS], w->difference, state);
    kernel_set(k, w->y,
               kernel_multiply_add(k, kernel_multiply(k, weight[WEIGHT_TREND], is_smooth), forecast,
                                   line));
}

static void write_correction(const Writer *w, StepPart part) {
    Kernel *k = w->k;
    const size_t n = w->lanes->size;
    const Ref x = w->unrolled->operands.x;
    kernel_run(k, RUN_RHS);
    if (part != PART_ITERATE) {
        kernel_run(k, RUN_JACOBIAN);
        kernel_run(k, RUN_FACTOR);
    }
    kernel_each(k, n);
    kernel_set(k, x,
               kernel_multiply_add(k, w->lanes->weights[WEIGHT_GAMMA], w->f,
                                   kernel_subtract(k, w->base, w->y)));
    kernel_run(k, RUN_SOLVE);
    kernel_each(k, n);
    const Ref next = kernel_add(k, w->y, x);
    const Ref size = kernel_apply(k, OP_ADD_ADD, magnitude(k, w->lanes->state),
                                  kernel_constant(k, LEAST_STATE_SIZE), magnitude(k, next));
    const Ref change = kernel_binary(k, OP_DIVIDE, x, size);
    kernel_set(k, w->change, kernel_multiply(k, change, change));
    kernel_set(k, w->y, part == PART_BEGIN ? next : while_iterating(w, next, w->y));
    kernel_sum(k, w->change, n);
}

static void raise_breakdown(const Writer *w, Ref breakdown) {
    kernel_set(w->k, w->lanes->breakdown,
               kernel_binary(w->k, OP_LARGER, breakdown, w->lanes->breakdown));
}

// The test of convergence of newton_solve_fully, without its division.
static void write_test(const Writer *w, StepPart part) {
    Kernel *k = w->k;
    const FixedLanes *lanes = w->lanes;
    const Ref zero = scalar_at(REGISTER_ZERO), change = element_of(w->change, 0);
    kernel_once(k);
    if (part == PART_BEGIN) {
        raise_breakdown(w, w->unrolled->breakdown);
        kernel_set(k, lanes->iterating,
                   kernel_unary(k, OP_NEGATIVE,
                                kernel_subtract(k, kernel_constant(k, FULL_TOLERANCE), change)));
        kernel_set(k, w->last_change, change);
        return;
    }
    kernel_set(k, lanes->evaluations, kernel_add(k, lanes->evaluations, lanes->iterating));
    if (part == PART_REFRESH) {
        kernel_set(k, lanes->jacobians, kernel_add(k, lanes->jacobians, lanes->iterating));
        raise_breakdown(w, while_iterating(w, w->unrolled->breakdown, zero));
    }
    const Ref margin = kernel_binary(
        k, OP_SMALLER,
        kernel_apply(k, OP_MUL_FROM, change, change, times(k, FULL_TOLERANCE, w->last_change)),
        kernel_subtract(k, kernel_constant(k, FULL_TOLERANCE / FULL_BEST_RATE), change));
    kernel_set(k, lanes->iterating, while_iterating(w, kernel_unary(k, OP_NEGATIVE, margin), zero));
    // If the corrections grow, the lane may find another root than a single run would. So it fails.
    raise_breakdown(w, kernel_multiply(k, times(k, 2, lanes->iterating),
                                       is_at_most(k, w->last_change, change)));
    kernel_set(k, w->last_change, change);
}

static void write_commit(const Writer *w) {
    Kernel *k = w->k;
    const Ref state = w->lanes->state;
    kernel_each(k, w->lanes->size);
    Ref deviation = kernel_subtract(k, w->y, w->predicted);
    // As filter_apply.
    const Ref next =
        kernel_apply(k, OP_MUL_FROM, w->lanes->weights[WEIGHT_FILTER], deviation, w->y);
    kernel_set(k, w->difference, kernel_subtract(k, next, state));
    kernel_set(k, state, next);
    for (size_t j = 0; j < TREND_ROWS; j++) {
        const Ref higher =
            j + 1 < TREND_ROWS ? kernel_subtract(k, deviation, w->trend[j]) : deviation;
        kernel_set(k, w->trend[j], deviation);
        deviation = higher;
    }
}

static void write_part(const Writer *w, StepPart part) {
    if (part == PART_COMMIT) {
        write_commit(w);
        return;
    }
    if (part == PART_BEGIN)
        write_guess(w);
    write_correction(w, part);
    write_test(w, part);
}

// Registers that last from one call to the next, and start each run at zero.
static Ref remembered(const Writer *w, size_t count) {
    const Ref vector = vector_at(register_file_add(&w->lanes->file, count));
    register_list_add(w->lanes->file.arena, &w->lanes->memory, vector.at, count);
    return vector;
}

static void lay_out(Writer *w) {
    FixedLanes *lanes = w->lanes;
    Ref *const vectors[] = {&lanes->state, &w->difference, &w->predicted, &w->base, &w->change};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = remembered(w, lanes->size);
    for (size_t j = 0; j < TREND_ROWS; j++)
        w->trend[j] = remembered(w, lanes->size);
    Ref *const scalars[] = {&lanes->iterating, &lanes->breakdown, &lanes->evaluations,
                            &lanes->jacobians, &w->last_change};
    for (size_t i = 0; i < COUNT_OF(scalars); i++)
        *scalars[i] = element_of(remembered(w, 1), 0);
    for (size_t i = 0; i < WEIGHT_COUNT; i++)
        lanes->weights[i] =
            i == WEIGHT_GAMMA ? w->unrolled->operands.gamma : element_of(remembered(w, 1), 0);
}

static void find_constants(FixedLanes *lanes, const Program *begin) {
    const RegisterList inputs = programs_inputs(&lanes->file, &begin, 1, lanes->memory);
    for (size_t i = 0; i < inputs.count; i++) {
        if (inputs.items[i] == lanes->time)
            lanes->is_timed = true;
        else if (inputs.items[i] != lanes->weights[WEIGHT_GAMMA].at)
            PUSH(lanes->file.arena, lanes->constants, inputs.items[i]);
    }
}

static void make_wide(FixedLanes *lanes, const Program *programs, Isa isa, bool interpreted) {
    Arena *arena = lanes->file.arena;
    const Program *const *callees = programs[PART_BEGIN].callees;
    const bool is_short =
        callees[RUN_FACTOR]->length + callees[RUN_RHS]->length <= LONGEST_INTERLEAVED;
    // AVX-512 has twice the registers.
    const size_t copies = interpreted || !is_short ? 1 : isa == ISA_AVX512 ? 4 : 2;
    RegisterList shared = {0};
    PUSH(arena, shared, lanes->time);
    for (size_t i = 0; i < WEIGHT_COUNT; i++)
        PUSH(arena, shared, lanes->weights[i].at);
    RegisterList kept = {0};
    for (const Program *part = programs; part < programs + PART_COUNT; part++) {
        const RegisterList inputs = programs_inputs(&lanes->file, &part, 1, shared);
        for (size_t i = 0; i < inputs.count; i++)
            PUSH(arena, kept, inputs.items[i]);
    }
    lanes->any_iterating = register_file_add(&lanes->file, 1);
    lanes->interleaving = interleaving_create(&lanes->file, copies, shared, kept);
    Program *interleaved = NEW(arena, Program, PART_COUNT);
    const Program *parts[PART_COUNT];
    for (StepPart part = 0; part < PART_COUNT; part++) {
        interleaved[part] = interleave(&lanes->interleaving, &programs[part], lanes->iterating.at,
                                       lanes->any_iterating);
        parts[part] = &interleaved[part];
    }
    lanes->width = wide_programs_create(&lanes->interleaving.file, isa, interpreted, parts,
                                        PART_COUNT, lanes->parts);
}

const FixedLanes *fixed_lanes_create(const SolverCode *code, Isa isa, bool interpreted) {
    const SystemCode *system = &code->system;
    Arena *arena = system->file->arena;
    Elimination elimination;
    if (system->size > MOST_STATES || system->file->count > MOST_REGISTERS ||
        system->rhs->length + system->jacobian->length > MOST_OPERATIONS ||
        !eliminate(arena, &system->pattern, MOST_PRODUCTS, &elimination))
        return NULL;
    FixedLanes *lanes = NEW(arena, FixedLanes, 1);
    *lanes =
        (FixedLanes){register_file_copy(system->file), .size = system->size, .time = system->time};
    Kernel kernel = kernel_create(&lanes->file);
    kernel.shortest_loop = SIZE_MAX; // the lanes fill the vectors
    Writer writer = {&kernel, lanes,
                     unrolled_create(&lanes->file, &system->pattern, &elimination, code->operands),
                     .y = vector_at(system->y), .f = vector_at(system->rhs->results)};
    lay_out(&writer);

    const Program *const *callees = stages_callees(system, writer.unrolled);
    Program *programs = NEW(arena, Program, PART_COUNT);
    for (StepPart part = 0; part < PART_COUNT; part++) {
        write_part(&writer, part);
        programs[part] = kernel_finish(&kernel, callees);
    }
    find_constants(lanes, &programs[PART_BEGIN]);
    make_wide(lanes, programs, isa, interpreted);
    return lanes;
}
