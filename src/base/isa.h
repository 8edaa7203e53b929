// Vector instruction sets. The Makefile compiles each *_isa.c file once for each, and the best
// that the processor has is chosen at run time. All give the same bits: none fuses or reorders.
#ifndef BASE_ISA_H
#define BASE_ISA_H

typedef enum { ISA_BASELINE, ISA_AVX2, ISA_AVX512 } Isa;

// Vector code works on whole groups of this many doubles, the widest register's worth.
enum { VECTOR_GROUP = 8 };

#if defined(BUILD_FOR_avx512)
#define ISA_NAME(name) name##_avx512
#define ISA_WIDTH 8
#elif defined(BUILD_FOR_avx2)
#define ISA_NAME(name) name##_avx2
#define ISA_WIDTH 4
#else
#define ISA_NAME(name) name##_baseline
#define ISA_WIDTH 2
#endif

#define ISA_DECLARE(Type, name) extern const Type name##_baseline, name##_avx2, name##_avx512
#define ISA_SELECT(isa, name)                                                                      \
    ((isa) == ISA_AVX512 ? &name##_avx512 : (isa) == ISA_AVX2 ? &name##_avx2 : &name##_baseline)

Isa isa_best(void);

// In doubles.
static inline int isa_width(Isa isa) {
    return 2 << isa;
}

#endif
