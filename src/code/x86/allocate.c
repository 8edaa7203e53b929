#include "code/x86/allocate.h"

enum { NO_REGISTER = -1, NUMBER_BITS = 30 };

// What the rest of the block does with a home. find_next_uses fills this in from the end backward.
struct HomeUse {
    Home home;
    uint32_t next_read : NUMBER_BITS; // 0 if the value is not read again
    uint32_t is_taken : 1, is_overwritten : 1;
};

HOT_INLINE struct HomeUse *use_of(const Allocator *al, Home home) {
    for (size_t place = home * 0x9E3779B97F4A7C15U >> 32;; place++) {
        struct HomeUse *use = &al->uses.items[place & (al->uses.count - 1)];
        if (!use->is_taken)
            *use = (struct HomeUse){.home = home, .is_taken = true};
        if (use->home == home)
            return use;
    }
}

// An operation names at most three homes, so a hash table of this size never fills up.
static void clear_uses(Allocator *al, const Block *block) {
    for (al->uses.count = 4; al->uses.count <= 3 * block->count;)
        al->uses.count *= 2;
    RESERVE(al->encoder->arena, al->uses, al->uses.count);
    memset(al->uses.items, 0, al->uses.count * sizeof *al->uses.items);
}

static void find_next_uses(Allocator *al, const Block *block) {
    clear_uses(al, block);
    for (uint32_t number = (uint32_t)block->count; number > 0; number--) {
        Operation *op = &block->items[number - 1];
        struct HomeUse *to = use_of(al, op->to), *a = use_of(al, op->a), *b = use_of(al, op->b);
        op->next_to = to->next_read;
        op->is_kept &= !to->is_overwritten;
        to->next_read = 0;
        to->is_overwritten = true;
        op->next_a = a->next_read;
        op->next_b = b->next_read;
        a->next_read = b->next_read = number & ((1U << NUMBER_BITS) - 1);
    }
}

HOT_INLINE Operand address(const Allocator *al, Home home) {
    const int32_t index = (int32_t)(home / HOME_KINDS);
    if (home % HOME_KINDS == HOME_STACK)
        return (Operand){IN_MEMORY, RSP, index * STACK_SLOT_BYTES};
    return (Operand){home % HOME_KINDS == HOME_ADVANCING ? IN_MEMORY_PLUS_RAX : IN_MEMORY, RBX,
                     index * al->lanes * (int32_t)sizeof(double)};
}

HOT_INLINE int find(const Allocator *al, Home home, int seen_in) {
    return al->occupant[seen_in].next_use && al->occupant[seen_in].home == home ? seen_in
                                                                                : NO_REGISTER;
}

// Keeps register r for the operation `next_use`, and tells that where to find it. 0 frees r.
HOT_INLINE void keep_until(Allocator *al, int r, uint32_t next_use) {
    al->occupant[r].next_use = next_use;
    al->occupied = next_use ? al->occupied | 1U << r : al->occupied & ~(1U << r);
    if (!next_use)
        return;
    Operation *reader = &al->operations[next_use - 1];
    if (reader->a == al->occupant[r].home)
        reader->a_seen_in = (uint8_t)r;
    if (reader->b == al->occupant[r].home)
        reader->b_seen_in = (uint8_t)r;
}

static void vacate(Allocator *al, int r) {
    Occupant *occupant = &al->occupant[r];
    if (occupant->next_use && occupant->is_dirty)
        encode_store(al->encoder, address(al, occupant->home), r);
    keep_until(al, r, 0);
}

static NEVER_INLINE int evict(Allocator *al, uint32_t candidates) {
    int chosen = __builtin_ctz(candidates);
    for (int r = chosen + 1; r < encoder_registers(al->encoder); r++)
        if (candidates >> r & 1 && al->occupant[r].next_use > al->occupant[chosen].next_use)
            chosen = r;
    vacate(al, chosen);
    return chosen;
}

HOT_INLINE uint32_t bit_of(int r) {
    return r == NO_REGISTER ? 0 : 1U << r;
}

// A free register, or else one that is evicted; but never `busy` or `also_busy`.
HOT_INLINE int take_register(Allocator *al, int busy, int also_busy) {
    const uint32_t candidates =
        UINT32_MAX >> (MOST_VECTOR_REGISTERS - encoder_registers(al->encoder)) & ~bit_of(busy) &
        ~bit_of(also_busy);
    return candidates & ~al->occupied ? __builtin_ctz(candidates & ~al->occupied)
                                      : evict(al, candidates);
}

static int load(Allocator *al, Home home, int busy) {
    const int r = take_register(al, busy, NO_REGISTER);
    (home % HOME_KINDS == HOME_BROADCAST ? encode_broadcast : encode_load)(al->encoder, r,
                                                                           address(al, home));
    al->occupant[r] = (Occupant){.home = home};
    return r;
}

HOT_INLINE void define(Allocator *al, const Operation *op, int r) {
    if (op->is_kept)
        encode_store(al->encoder, address(al, op->to), r);
    al->occupant[r] = (Occupant){.home = op->to, .is_dirty = !op->is_kept};
    keep_until(al, r, op->next_to);
}

// A C function may overwrite every vector register, so live values are stored first. It takes
// single numbers, so it is called once for each lane.
static void emit_call(Allocator *al, const Operation *op) {
    Encoder *e = al->encoder;
    const int width = e->width;
    for (int r = 0; r < encoder_registers(e); r++)
        vacate(al, r);
    encode_clear_upper(e);
    e->width = 1;
    for (int32_t offset = 0; offset < width * (int)sizeof(double); offset += (int)sizeof(double)) {
        Operand place[] = {address(al, op->a), address(al, op->b), address(al, op->to)};
        for (int i = 0; i < 3; i++)
            place[i].offset += offset;
        encode_load(e, 0, place[0]);
        encode_load(e, 1, place[1]);
        if (op->table)
            encode_call_with(e, op->function, op->table);
        else
            encode_call(e, op->function);
        if (width > 1)
            encode_store(e, place[2], 0);
    }
    e->width = width;
    if (width == 1)
        define(al, op, 0);
}

static bool commutes(Opcode opcode) {
    return opcode == X86_ADD || opcode == X86_MULTIPLY || opcode == X86_AND || opcode == X86_OR ||
           opcode == X86_XOR;
}

static void emit_arithmetic(Allocator *al, Operation *op) {
    Encoder *e = al->encoder;
    int a = find(al, op->a, op->a_seen_in), b = find(al, op->b, op->b_seen_in);
    // Only b can be read straight from memory, and the result can reuse a's register if a is not
    // needed again. Swap the operands where that saves a load or a register.
    if (commutes(op->opcode) && b != NO_REGISTER &&
        (a == NO_REGISTER || (op->next_a && !op->next_b))) {
        const Operation before = *op;
        const int first = b;
        op->a = before.b, op->next_a = before.next_b, b = a;
        op->b = before.a, op->next_b = before.next_a, a = first;
    }
    if (a == NO_REGISTER)
        a = load(al, op->a, b);
    if (op->b == op->a)
        b = a;
    // Bitwise operations have no scalar form, so from memory they would read past a single number.
    if (b == NO_REGISTER && (op->b % HOME_KINDS == HOME_BROADCAST || opcode_is_bitwise(op->opcode)))
        b = load(al, op->b, a);

    keep_until(al, a, op->next_a);
    if (b != NO_REGISTER)
        keep_until(al, b, op->next_b);
    const int to =
        !op->next_a ? a
                    : take_register(al, a, e->isa == ISA_BASELINE || op->next_b ? b : NO_REGISTER);
    if (op->opcode != X86_MOVE)
        encode_arithmetic(e, op->opcode, op->predicate, to, a,
                          b == NO_REGISTER ? address(al, op->b) : in_register(b));
    else if (to != a)
        encode_load(e, to, in_register(a));
    define(al, op, to);
}

void allocate_block(Allocator *allocator, Block *block) {
    allocator->operations = block->items;
    find_next_uses(allocator, block);
    for (size_t i = 0; i < block->count; i++) {
        if (block->items[i].function)
            emit_call(allocator, &block->items[i]);
        else
            emit_arithmetic(allocator, &block->items[i]);
    }
    block->count = 0;
}
