#include "base/isa.h"

#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#include <sys/platform/x86.h>

// The C library has asked the processor already, and asking is slow in a virtual machine.
Isa isa_best(void) {
    if (!CPU_FEATURE_ACTIVE(AVX2))
        return ISA_BASELINE;
    return CPU_FEATURE_ACTIVE(AVX512F) && CPU_FEATURE_ACTIVE(AVX512DQ) ? ISA_AVX512 : ISA_AVX2;
}
#elif defined(__x86_64__)
#include <cpuid.h>

// Not __builtin_cpu_supports, which questions the processor at the start of every process.
Isa isa_best(void) {
    enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };
    unsigned a, features, c, d, saved;
    if (!__get_cpuid(1, &a, &features, &c, &d) || !(c & bit_OSXSAVE) ||
        !__get_cpuid_count(7, 0, &a, &features, &c, &d))
        return ISA_BASELINE;
    // The system, too, must know of the wide registers.
    __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (features & bit_AVX512F && features & bit_AVX512DQ && (saved & SAVES_ZMM) == SAVES_ZMM)
        return ISA_AVX512;
    return features & bit_AVX2 && (saved & SAVES_YMM) == SAVES_YMM ? ISA_AVX2 : ISA_BASELINE;
}
#else
Isa isa_best(void) {
    return ISA_BASELINE;
}
#endif
