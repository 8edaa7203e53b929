// The few things asked of gcc and clang beyond C11.
#ifndef BASE_COMPILER_H
#define BASE_COMPILER_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define NEVER_INLINE __attribute__((noinline))

// A copy of each hot loop for each size would only make an instrumented build slow to compile.
#if defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define BUILT_FOR_SPEED
#define HOT_INLINE static inline __attribute__((always_inline))
#else
#define HOT_INLINE static inline
#endif

// For nested loops up to SMALL_SIZE. clang unrolls those unasked, and would take this as an order
// to unroll before it knows the size, which costs it minutes.
#if defined(__clang__) || !defined(BUILT_FOR_SPEED)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 8")
#endif

// Runs `call`, in which `N` is the system's size: a constant up to SMALL_SIZE, so that the loops
// of a HOT_INLINE function unroll and its vectors live in registers.
enum { SMALL_SIZE = 8 };
// clang-format off
#define WITH_SIZE(size, call)                                  \
    switch (size) {                                            \
    case 1: { const size_t N = 1; call; } break;               \
    case 2: { const size_t N = 2; call; } break;               \
    case 3: { const size_t N = 3; call; } break;               \
    case 4: { const size_t N = 4; call; } break;               \
    case 5: { const size_t N = 5; call; } break;               \
    case 6: { const size_t N = 6; call; } break;               \
    case 7: { const size_t N = 7; call; } break;               \
    case 8: { const size_t N = 8; call; } break;               \
    default: { const size_t N = (size); call; } break;         \
    }
// clang-format on

#endif
