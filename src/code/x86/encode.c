#include "code/x86/encode.h"

enum { LONGEST_INSTRUCTION = 16, STACK_ALIGNMENT = 16 };
// As VEX and EVEX number the legacy prefixes, and the tables of opcodes.
typedef enum { PREFIX_66 = 1, PREFIX_F3, PREFIX_F2 } Prefix;
typedef enum { MAP_0F = 1, MAP_0F38 } OpcodeMap;

typedef struct {
    Prefix prefix;
    OpcodeMap map;
    int opcode;
    int reg, source; // the source is the extra operand of AVX, or 0 where there is none
    Operand rm;
} Form;

HOT_INLINE uint8_t *begin(Encoder *e) {
    RESERVE(e->arena, e->bytes, e->bytes.count + 2 * (size_t)LONGEST_INSTRUCTION);
    return e->bytes.items + e->bytes.count;
}

static void finish(Encoder *e, const uint8_t *out) {
    e->bytes.count = (size_t)(out - e->bytes.items);
}

static uint8_t *put(uint8_t *out, const void *bytes, size_t count) {
    return (uint8_t *)memcpy(out, bytes, count) + count;
}

static void emit(Encoder *e, const void *bytes, size_t count) {
    finish(e, put(begin(e), bytes, count));
}

#define EMIT(e, ...) emit(e, (const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[]){__VA_ARGS__})

// Writes the ModRM byte, and for memory the SIB byte and the offset. A one-byte offset counts in
// units of `scale` bytes: 64 for AVX-512, and otherwise 1.
HOT_INLINE uint8_t *put_operands(uint8_t *out, int reg, Operand rm, int scale) {
    enum { SHORT_OFFSET = 0x40, LONG_OFFSET = 0x80, NO_MEMORY = 0xC0, HAS_INDEX = 4, NO_INDEX = 4 };
    const int field = (reg & 7) << 3;
    if (rm.kind == IN_REGISTER) {
        *out++ = (uint8_t)(NO_MEMORY | field | (rm.number & 7));
        return out;
    }
    const bool is_short =
        (uint32_t)rm.offset % (uint32_t)scale == 0 && rm.offset <= INT8_MAX * scale;
    const bool has_index = rm.kind == IN_MEMORY_PLUS_RAX || rm.number == RSP;
    *out++ = (uint8_t)((is_short ? SHORT_OFFSET : LONG_OFFSET) | field |
                       (has_index ? HAS_INDEX : rm.number));
    if (has_index)
        *out++ = (uint8_t)((rm.kind == IN_MEMORY_PLUS_RAX ? RAX : NO_INDEX) << 3 | rm.number);
    if (!is_short)
        return put(out, &rm.offset, sizeof rm.offset);
    *out++ = (uint8_t)(rm.offset / scale);
    return out;
}

HOT_INLINE uint8_t *put_sse(uint8_t *out, Form f, int rm_high) {
    *out++ = f.prefix == PREFIX_66 ? 0x66 : 0xF2;
    if (f.reg >= 8 || rm_high)
        *out++ = (uint8_t)(0x40 | (f.reg >> 3) << 2 | rm_high);
    *out++ = 0x0F;
    return out;
}

// VEX and EVEX store the high bits of register numbers inverted.
HOT_INLINE uint8_t *put_vex(uint8_t *out, Form f, int rm_high, bool wide) {
    const int not_r = (~f.reg & 8) << 4, tail = (~f.source & 15) << 3 | wide << 2 | (int)f.prefix;
    if (!rm_high && f.map == MAP_0F)
        return put(out, (uint8_t[]){0xC5, (uint8_t)(not_r | tail)}, 2);
    return put(
        out, (uint8_t[]){0xC4, (uint8_t)(not_r | 0x40 | !rm_high << 5 | (int)f.map), (uint8_t)tail},
        3);
}

HOT_INLINE uint8_t *put_evex(uint8_t *out, Form f, int rm_high) {
    const int registers = (~f.reg & 8) << 4 | (~rm_high & 3) << 5 | (~f.reg & 16);
    return put(out,
               (uint8_t[]){0x62, (uint8_t)(registers | (int)f.map),
                           (uint8_t)(0x84 | (~f.source & 15) << 3 | (int)f.prefix),
                           (uint8_t)(0x40 | (~f.source & 16) >> 1)},
               4);
}

HOT_INLINE void emit_form(Encoder *e, Form f) {
    const int rm_high = f.rm.kind == IN_REGISTER ? f.rm.number >> 3 : 0;
    uint8_t *out = begin(e);
    if (e->isa == ISA_BASELINE)
        out = put_sse(out, f, rm_high);
    else
        out = e->width == 8 ? put_evex(out, f, rm_high) : put_vex(out, f, rm_high, e->width == 4);
    *out++ = (uint8_t)f.opcode;
    finish(e,
           e->width == 8 ? put_operands(out, f.reg, f.rm, 64) : put_operands(out, f.reg, f.rm, 1));
    e->upper_is_used |= e->width > 2;
}

// Bitwise operations and moves between registers have no scalar form.
static Prefix prefix_of(const Encoder *e, Opcode opcode) {
    return e->width > 1 || opcode_is_bitwise(opcode) || opcode == X86_MOVE ? PREFIX_66 : PREFIX_F2;
}

static void emit_simple(Encoder *e, Opcode opcode, int reg, int source, Operand rm) {
    emit_form(e, (Form){prefix_of(e, opcode), MAP_0F, (int)opcode, reg, source, rm});
}

void encode_load(Encoder *e, int to, Operand from) {
    emit_simple(e, from.kind == IN_REGISTER ? X86_MOVE : X86_LOAD, to, 0, from);
}

void encode_store(Encoder *e, Operand to, int from) {
    emit_simple(e, X86_STORE, from, 0, to);
}

void encode_broadcast(Encoder *e, int to, Operand from) {
    enum { BROADCAST = 0x19 };
    emit_form(e, (Form){PREFIX_66, MAP_0F38, BROADCAST, to, 0, from});
}

void encode_arithmetic(Encoder *e, Opcode opcode, Predicate predicate, int to, int a, Operand b) {
    enum { MASK = 1, MASK_TO_VECTOR = 0x38 }; // AVX-512 compares into a mask register
    if (e->isa == ISA_BASELINE && to != a)
        encode_load(e, to, in_register(a));
    const bool via_mask = opcode == X86_COMPARE && e->width == 8;
    emit_simple(e, opcode, via_mask ? MASK : to, opcode == X86_SQRT && e->width > 1 ? 0 : a, b);
    if (opcode == X86_COMPARE)
        EMIT(e, (uint8_t)predicate);
    if (via_mask)
        emit_form(e, (Form){PREFIX_F3, MAP_0F38, MASK_TO_VECTOR, to, 0, in_register(MASK)});
}

static void emit_move(Encoder *e, GeneralRegister to, GeneralRegister from) {
    EMIT(e, 0x48, 0x89, (uint8_t)(0xC0 | from << 3 | to));
}

static void emit_constant(Encoder *e, GeneralRegister to, uintptr_t value) {
    EMIT(e, 0x48, (uint8_t)(0xB8 | to));
    emit(e, &(uint64_t){value}, sizeof(uint64_t));
}

static void emit_int32(Encoder *e, int32_t value) {
    emit(e, &value, sizeof value);
}

// A jump's distance counts from its own end.
static void emit_distance_to(Encoder *e, size_t target) {
    emit_int32(e, -(int32_t)(e->bytes.count + sizeof(int32_t) - target));
}

size_t encode_entry(Encoder *e) {
    EMIT(e, 0xF3, 0x0F, 0x1E, 0xFA); // endbr64
    EMIT(e, 0x50 | RBX, 0x50 | RBP); // push
    emit_move(e, RBX, RDI);
    emit_move(e, RBP, RSI);
    EMIT(e, 0x48, 0x81, 0xEC); // sub rsp
    emit_int32(e, 0);
    return e->bytes.count - sizeof(int32_t);
}

void encode_exit(Encoder *e, size_t entry, size_t frame_bytes) {
    // With the return address and two pushes, 8 more bytes align the stack.
    const int32_t size =
        (int32_t)((frame_bytes + STACK_ALIGNMENT - 1) / STACK_ALIGNMENT * STACK_ALIGNMENT + 8);
    memcpy(e->bytes.items + entry, &size, sizeof size);
    encode_clear_upper(e);
    EMIT(e, 0x48, 0x81, 0xC4); // add rsp
    emit_int32(e, size);
    EMIT(e, 0x58 | RBP, 0x58 | RBX, 0xC3); // pop, pop, ret
}

void encode_clear_upper(Encoder *e) {
    if (e->upper_is_used)
        EMIT(e, 0xC5, 0xF8, 0x77); // vzeroupper
    e->upper_is_used = false;
}

void encode_call_within(Encoder *e, size_t function) {
    encode_clear_upper(e);
    emit_move(e, RDI, RBX);
    emit_move(e, RSI, RBP);
    EMIT(e, 0xE8); // call
    emit_distance_to(e, function);
}

void encode_call(Encoder *e, uintptr_t function) {
    encode_clear_upper(e);
    emit_constant(e, RAX, function);
    EMIT(e, 0xFF, 0xD0); // call rax
}

void encode_call_with(Encoder *e, uintptr_t function, const void *pointer) {
    emit_constant(e, RDI, (uintptr_t)pointer);
    emit_move(e, RSI, RBX);
    emit_move(e, RDX, RBP);
    encode_call(e, function);
}

size_t encode_loop_head(Encoder *e) {
    EMIT(e, 0x31, 0xC0); // xor eax, eax
    return e->bytes.count;
}

void encode_loop_foot(Encoder *e, size_t head, int32_t stride, int32_t end) {
    EMIT(e, 0x48, 0x05); // add rax
    emit_int32(e, stride);
    EMIT(e, 0x48, 0x3D); // cmp rax
    emit_int32(e, end);
    EMIT(e, 0x0F, 0x82); // jb
    emit_distance_to(e, head);
}
