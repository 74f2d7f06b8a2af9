/* The same sweeps written by hand, on the same vector functions and with the same care for the domain. Compiled once
 * for each instruction set. */
#include "engine/simd.h"

#include <gmodule.h>

/* Enough independent vectors to hide the latency of each operation. */
enum { CHAINS = 8 };

#define GUARD(value) VT_SELECT((value) < 0, VT_SPLAT((double)NAN), value)

#define SWEEP(name, first, second, update)                                                                             \
    G_MODULE_EXPORT double G_PASTE(name, VT_KERNEL)(const double *rates, guint count, guint steps)                     \
    {                                                                                                                  \
        double total = 0;                                                                                              \
        for (guint at = 0; at < count; at += CHAINS * VT_WIDTH) {                                                      \
            VtVector r[CHAINS], x[CHAINS], y[CHAINS];                                                                  \
            memcpy(r, rates + at, sizeof r);                                                                           \
            for (guint i = 0; i < CHAINS; i++) {                                                                       \
                x[i] = VT_SPLAT(first);                                                                                \
                y[i] = VT_SPLAT(second);                                                                               \
            }                                                                                                          \
            for (guint step = 0; step < steps; step++)                                                                 \
                _Pragma("GCC unroll 8") for (guint i = 0; i < CHAINS; i++)                                             \
                {                                                                                                      \
                    update;                                                                                            \
                }                                                                                                      \
            double ends[CHAINS * VT_WIDTH];                                                                            \
            for (guint i = 0; i < CHAINS; i++)                                                                         \
                x[i] += y[i];                                                                                          \
            memcpy(ends, x, sizeof ends);                                                                              \
            for (guint i = 0; i < G_N_ELEMENTS(ends); i++)                                                             \
                total += ends[i];                                                                                      \
        }                                                                                                              \
        return total;                                                                                                  \
    }

SWEEP(ricker_, 5.0, 0.0, x[i] = x[i] * VT_MATH(exp)(r[i] * (1 - x[i] / 10)))

SWEEP(beddington_, 12.0, 1.0, VtVector wasps = -x[i] * vt_vector_expm1(-0.2 * y[i]);
      x[i] = x[i] * VT_MATH(exp)(r[i] * (1 - x[i] / 25.53) - 0.2 * y[i]); y[i] = GUARD(wasps))

SWEEP(logistic_, 0.2, 0.0, x[i] = r[i] * x[i] * (1 - x[i]); x[i] = GUARD(x[i]))
