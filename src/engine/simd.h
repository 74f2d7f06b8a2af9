/* All that is specific to an instruction set. VT_WIDTH, the doubles in a vector, comes from the build. */
#pragma once

#include <math.h>
#include <stdint.h>

#if VT_WIDTH == 1
typedef double VtVector;
#define VT_MATH(name) name
#define VT_SELECT(mask, a, b) ((mask) ? (a) : (b))
#else
#include <sleef.h>
typedef double VtVector __attribute__((vector_size(VT_WIDTH * sizeof(double))));
typedef int64_t VtMask __attribute__((vector_size(VT_WIDTH * sizeof(double))));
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
