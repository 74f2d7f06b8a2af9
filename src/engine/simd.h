/* All that is specific to an instruction set. */
#pragma once

#include <stdint.h>

/* The kernels that meson.build compiles, slowest first, each with whether this processor can run it. */
#if defined(__x86_64__)
#define VT_INSTRUCTION_SETS(X)                                                                                         \
    X(scalar, 1)                                                                                                       \
    X(baseline, 1)                                                                                                     \
    X(avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))                                           \
    X(avx512, __builtin_cpu_supports("avx512f"))
#elif defined(__aarch64__)
#define VT_INSTRUCTION_SETS(X) X(scalar, 1) X(baseline, 1)
#else
#define VT_INSTRUCTION_SETS(X) X(scalar, 1)
#endif

/* Patches that are all but empty are full of denormal numbers, and many processors take a hundred times longer over
 * each. The first function makes the calling thread round them to zero, and returns what the second needs to undo
 * that. */
#if defined(__x86_64__)
#include <pmmintrin.h>

static inline uint64_t vt_flush_begin(void)
{
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
    return mode;
}

static inline void vt_flush_end(uint64_t mode)
{
    _mm_setcsr((unsigned)mode);
}
#elif defined(__aarch64__)
static inline void vt_flush_end(uint64_t mode)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}

static inline uint64_t vt_flush_begin(void)
{
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    vt_flush_end(mode | 1U << 24);
    return mode;
}
#else
static inline uint64_t vt_flush_begin(void)
{
    return 0;
}

static inline void vt_flush_end(uint64_t mode)
{
}
#endif

/* The rest is for a kernel, to which the build gives the number of doubles in a vector. */
#ifdef VT_WIDTH
#include <math.h>

#if VT_WIDTH == 1
typedef double VtVector;
#define VT_MATH(name) name
#define VT_SELECT(mask, a, b) ((mask) ? (a) : (b))
#else
#include <sleef.h>
typedef double VtVector __attribute__((vector_size(VT_WIDTH * sizeof(double))));
typedef int64_t VtMask __attribute__((vector_size(VT_WIDTH * sizeof(double))));
typedef uint64_t VtBits __attribute__((vector_size(VT_WIDTH * sizeof(double))));
#define VT_SELECT(mask, a, b) ((VtVector)(((VtMask)(mask) & (VtMask)(a)) | (~(VtMask)(mask) & (VtMask)(b))))
#if VT_WIDTH == 8
#define VT_MATH(name) Sleef_##name##d8_u10avx512f
#elif VT_WIDTH == 4
#define VT_MATH(name) Sleef_##name##d4_u10avx2
#else
#define VT_MATH(name) Sleef_##name##d2_u10
#endif
#endif

#define VT_SPLAT(value) ((VtVector){0} + (value))

#if VT_WIDTH < 4
#define vt_vector_expm1 VT_MATH(expm1)
#else
#include <immintrin.h>
#if VT_WIDTH == 8
#define VT_FMA _mm512_fmadd_pd
#else
#define VT_FMA _mm256_fmadd_pd
#endif

/* SLEEF's expm1 works in doubled precision, and takes three times as long as its exp. This one is within two units in
 * the last place: with x = k ln 2 + r, it is 2^k (e^r − 1) + (2^k − 1), and Taylor's series gives e^r − 1. */
static inline VtVector vt_vector_expm1(VtVector x)
{
    static const double terms[] = {1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880,
                                   1.0 / 40320,     1.0 / 5040,     1.0 / 720,     1.0 / 120,
                                   1.0 / 24,        1.0 / 6,        1.0 / 2};
    /* Adding this rounds to a whole number, and leaves k − 1 plus the exponent's bias in the lowest bits. */
    const double rounder = 0x1.8p52 + 1022;
    x = VT_SELECT(x < -40, VT_SPLAT(-40.0), VT_SELECT(x > 710, VT_SPLAT(710.0), x));
    VtVector biased = VT_FMA(x, VT_SPLAT(M_LOG2E), VT_SPLAT(rounder)), k = biased - rounder;
    VtVector r = VT_FMA(k, VT_SPLAT(-0x1.abc9e3b39803fp-56), VT_FMA(k, VT_SPLAT(-M_LN2), x));
    VtVector series = VT_SPLAT(1.0 / 6227020800), half_power = (VtVector)((VtBits)biased << 52);
#pragma GCC unroll 12
    for (unsigned i = 0; i < sizeof terms / sizeof *terms; i++)
        series = VT_FMA(series, r, VT_SPLAT(terms[i]));
    return 2 * VT_FMA(half_power, VT_FMA(r * r, series, r), half_power - 0.5);
}
#endif

/* The lesser and the greater of two vectors, in one instruction where there is one. A NaN may be passed over. */
#if VT_WIDTH == 8
#define vt_vector_min _mm512_min_pd
#define vt_vector_max _mm512_max_pd
#elif VT_WIDTH == 4
#define vt_vector_min _mm256_min_pd
#define vt_vector_max _mm256_max_pd
#else
#define vt_vector_min(a, b) VT_SELECT((a) < (b), a, b)
#define vt_vector_max(a, b) VT_SELECT((a) > (b), a, b)
#endif
#endif
