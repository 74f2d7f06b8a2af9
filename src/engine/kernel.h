/* The block interpreter's inner loops. kernel.c is compiled once for each instruction set. */
#pragma once

#include "engine/program.h"

/* Orbits in a block: enough to hide the cost of decoding an instruction, few enough to stay in the first cache. */
#define VT_LANES 128
/* Doubles from one register to the next. The padding keeps loads from aliasing stores 4096 bytes away. */
#define VT_LANE_STRIDE (VT_LANES + 8)

typedef struct {
    const char *name;
    /* Runs the instructions `repeats` times over at least the first `lanes` lanes. */
    void (*execute)(const VtInstruction *code, guint count, double *registers, guint lanes, guint repeats);
} VtKernel;

/* The kernels that this processor can run, from the scalar one to the fastest, ending with NULL. */
const VtKernel *const *vt_kernels(void);

/* The fastest, unless the environment variable VOLTINE_KERNEL names another. */
const VtKernel *vt_kernel_default(void);
