// The registers that a model's programs read and write: one array of doubles, called the file.
#ifndef CODE_REGISTERS_H
#define CODE_REGISTERS_H

#include "base/list.h"

// Machine code runs a loop over this many elements at a time.
enum { VECTOR_PADDING = 4 };
// The slots of an instruction: where its result goes, and its operands.
enum { TO, FIRST, SECOND, THIRD, OPERAND_SLOTS };

// Every file starts with these.
enum { REGISTER_NAN, REGISTER_ZERO, REGISTER_ONE, REGISTER_SIGN_BIT };

typedef struct {
    uint32_t at;
    double value;
    bool is_preset; // only a starting value, which may be overwritten
} Constant;

// The layout, which threads can share once nothing more is added to it.
typedef struct {
    Arena *arena;
    uint32_t count;
    LIST(Constant) constants;          // the other registers start at zero
    size_t longest_loop;               // in instructions
    size_t tile_room;                  // the most numbers that the interpreter needs for a loop
    const struct Table *const *tables; // that its programs read
} RegisterFile;

void register_file_create(Arena *arena, RegisterFile *file);
// The first of `count` new registers in a row.
uint32_t register_file_add(RegisterFile *file, size_t count);
// The same, aligned and padded to whole groups of VECTOR_PADDING.
uint32_t register_file_add_vector(RegisterFile *file, size_t count);
// A new register with this value. A constant keeps it; a preset may be overwritten.
uint32_t register_file_constant(RegisterFile *file, double value);
uint32_t register_file_preset(RegisterFile *file, double value);

// A copy to which registers can be added without changing the original.
RegisterFile register_file_copy(const RegisterFile *file);

typedef LIST(uint32_t) RegisterList;

void register_list_add(Arena *arena, RegisterList *list, uint32_t first, size_t count);

// One thread's values for a file.
typedef struct {
    double *values;
    double *tiles;    // room for the interpreter's loops
    bool interpreted; // even where there is machine code
} Registers;

// Each register is a row of `lanes` numbers.
Registers registers_create(Arena *arena, const RegisterFile *file, size_t lanes);

#endif
