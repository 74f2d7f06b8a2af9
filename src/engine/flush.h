/* All that is specific to a processor's handling of denormal numbers. Patches that are all but empty are full of them,
 * and many processors take a hundred times longer over each. */
#pragma once

#include <stdint.h>

/* The first makes the calling thread round them to zero, and returns what the second needs to undo that. */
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
