#include "code/machine_code.h"

#include "base/executable.h"
#include "code/x86/allocate.h"

enum {
    // A short callee is inlined, since a call passes every value through memory. A long one is not,
    // since its copies would overflow the processor's cache of decoded instructions.
    LONGEST_INLINED = 40,
    // A loop that cannot use vectors is unrolled, up to this many instructions. A longer one is
    // left to the interpreter, whose overhead is small when spread over so many elements.
    LONGEST_UNROLLED = 4000,
    // Loops do not use AVX-512, which would lower the clock speed for the scalar code around them.
    LOOP_WIDTH = VECTOR_PADDING,
    MAX_FILE_BYTES = INT32_MAX, // registers are addressed by 32-bit offsets
};

typedef struct {
    const Program *program;
    size_t offset;
} Entry;

typedef struct {
    Arena *arena;
    Encoder encoder;
    Allocator allocator;
    Block block;
    uint32_t stack_slots; // of the function being written
    LIST(Entry) entries;
    const Table *const *tables;
} Emitter;

static void flush(Emitter *em) {
    allocate_block(&em->allocator, &em->block);
}

// `stride` is NULL outside a vector loop. A result that lasts `kept_from` or longer is stored.
static void add_instruction(Emitter *em, const Instruction *instruction, const int32_t *stride,
                            Lifetime kept_from) {
    Home home[OPERAND_SLOTS];
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const uint32_t at = instruction->at[slot];
        home[slot] = at & TEMPORARY ? home_of(HOME_STACK, LOWERING_SLOTS + (at & ~TEMPORARY))
                     : !stride      ? home_of(HOME_FILE, at)
                                    : home_of(stride[slot] ? HOME_ADVANCING : HOME_BROADCAST, at);
    }
    lower(em->arena, &em->block, instruction, em->tables, home, stride ? HOME_BROADCAST : HOME_FILE,
          instruction->lifetime >= kept_from);
}

static bool suits_vectors(const Emitter *em, const Loop *loop) {
    bool suits = em->encoder.width == 1 && em->encoder.isa != ISA_BASELINE;
    for (const LoopStep *step = loop->body; suits && step < loop->body + loop->length; step++) {
        suits = !op_needs_call(step->instruction.op);
        for (int slot = 0; slot < OPERAND_SLOTS; slot++)
            suits &= step->stride[slot] == 0 || step->stride[slot] == 1;
    }
    return suits;
}

// Returns how many elements it covers. Any that are left over need scalar code.
static size_t emit_vector_loop(Emitter *em, const Loop *loop) {
    const size_t covered =
        (loop->count + (loop->is_padded ? LOOP_WIDTH - 1 : 0)) / LOOP_WIDTH * LOOP_WIDTH;
    flush(em);
    em->encoder.width = LOOP_WIDTH;
    const size_t head = encode_loop_head(&em->encoder);
    for (size_t i = 0; i < loop->length; i++)
        add_instruction(em, &loop->body[i].instruction, loop->body[i].stride, LASTS_FOR_PROGRAM);
    flush(em);
    encode_loop_foot(&em->encoder, head, LOOP_WIDTH * sizeof(double),
                     (int32_t)(covered * sizeof(double)));
    em->encoder.width = 1;
    return covered;
}

static void emit_loop(Emitter *em, const Program *program, const Loop *loop) {
    size_t done = 0;
    if (suits_vectors(em, loop)) {
        done = emit_vector_loop(em, loop);
    } else if (em->encoder.width == 1 && loop->count * loop->length > LONGEST_UNROLLED) {
        flush(em);
        encode_call_with(&em->encoder, (uintptr_t)program->vector->run_loop, loop);
        return;
    }
    em->stack_slots = (uint32_t)size_max(em->stack_slots, LOWERING_SLOTS + loop->length);
    for (; done < loop->count; done++) {
        for (size_t i = 0; i < loop->length; i++) {
            const Instruction instruction = loop_step_at(&loop->body[i], done);
            add_instruction(em, &instruction, NULL, LASTS_FOR_PROGRAM);
        }
    }
}

static bool is_inlined(const Program *callee) {
    return callee->length <= LONGEST_INLINED;
}

static const Entry *find_entry(const Emitter *em, const Program *program) {
    for (size_t i = 0; i < em->entries.count; i++)
        if (em->entries.items[i].program == program)
            return &em->entries.items[i];
    return NULL;
}

static void emit_body(Emitter *em, const Program *program) {
    const bool is_one_block = !program->loops && !program->callees;
    for (const Instruction *i = program->code; i->op != OP_END; i++) {
        if (i->op == OP_LOOP) {
            emit_loop(em, program, &program->loops[i->at[TO]]);
        } else if (i->op != OP_RUN) {
            add_instruction(em, i, NULL, is_one_block ? LASTS_BEYOND : LASTS_FOR_PROGRAM);
        } else if (is_inlined(program->callees[i->at[TO]])) {
            emit_body(em, program->callees[i->at[TO]]);
        } else {
            flush(em);
            encode_call_within(&em->encoder, find_entry(em, program->callees[i->at[TO]])->offset);
        }
    }
}

static size_t emit_function(Emitter *em, const Program *program);

static void emit_callees(Emitter *em, const Program *program) {
    for (const Instruction *i = program->code; program->callees && i->op != OP_END; i++) {
        if (i->op != OP_RUN)
            continue;
        if (is_inlined(program->callees[i->at[TO]]))
            emit_callees(em, program->callees[i->at[TO]]);
        else
            emit_function(em, program->callees[i->at[TO]]);
    }
}

// Callees come first, so that every call goes backward.
static size_t emit_function(Emitter *em, const Program *program) {
    if (find_entry(em, program))
        return find_entry(em, program)->offset;
    emit_callees(em, program);

    const size_t offset = em->encoder.bytes.count, entry = encode_entry(&em->encoder);
    em->stack_slots = LOWERING_SLOTS;
    emit_body(em, program);
    flush(em);
    encode_exit(&em->encoder, entry, em->stack_slots * (size_t)STACK_SLOT_BYTES);
    PUSH(em->arena, em->entries, (Entry){program, offset});
    return offset;
}

static bool is_x86_64(void) {
#if defined(__x86_64__) && !defined(_WIN32) && !defined(__CYGWIN__)
    return true;
#else
    return false;
#endif
}

bool machine_code_create(Arena *arena, const RegisterFile *file, Isa isa, bool in_lanes,
                         const Program *const *programs, size_t count, MachineCode **entries) {
    const int lanes = in_lanes ? isa_width(isa) : 1;
    if (!is_x86_64() || file->count * (size_t)lanes * sizeof(double) > MAX_FILE_BYTES)
        return false;
    Arena *scratch = arena_child(arena);
    Emitter em = {scratch, .encoder = {scratch, .isa = isa, .width = lanes},
                  .tables = file->tables};
    em.allocator = (Allocator){.encoder = &em.encoder, .lanes = lanes};
    for (size_t i = 0; i < count; i++)
        emit_function(&em, programs[i]);

    const uint8_t *code = executable_copy(arena, em.encoder.bytes.items, em.encoder.bytes.count);
    for (size_t i = 0; code && i < count; i++) {
        const uint8_t *entry = code + find_entry(&em, programs[i])->offset;
        memcpy(&entries[i], &entry, sizeof entry); // ISO C cannot cast data to a function pointer
    }
    arena_destroy(scratch);
    return code;
}

void machine_code_attach(const RegisterFile *file, Programs programs) {
    MachineCode **entries = NEW(file->arena, MachineCode *, programs.count);
    machine_code_create(file->arena, file, isa_best(), false,
                        (const Program *const *)programs.items, programs.count, entries);
    for (size_t i = 0; i < programs.count; i++)
        programs.items[i]->machine_code = entries[i];
}
