/* The block interpreter's inner loops. kernel.c is compiled once for each instruction set. */
#pragma once

#include "engine/program.h"

/* Orbits in a block: enough to hide the cost of decoding an instruction, few enough to stay in the first cache. */
#define VT_LANES 128
/* Doubles from one register to the next. The padding keeps loads from aliasing stores 4096 bytes away. */
#define VT_LANE_STRIDE (VT_LANES + 8)

/* Doubles in the widest vector. */
#define VT_WIDEST 8

/* The sum and the extremes of many values, in parts that a vector holds. */
typedef struct {
    double sums[VT_WIDEST], least[VT_WIDEST], most[VT_WIDEST];
} VtTally;

typedef struct {
    const char *name;
    /* Runs the instructions `repeats` times over at least the first `lanes` lanes. */
    void (*execute)(const VtInstruction *code, guint count, double *registers, guint lanes, guint repeats);

    /* Copies `count` lanes of a register, up to a whole vector, to aligned memory. Returns whether all are finite and
     * at least `least`. */
    gboolean (*take)(const double *lanes, double *to, guint count, double least);
    /* Writes the middle one of three lines of patches after `fraction` of each patch has gone to its eight neighbours.
     * Each line has one more patch at either end. What is written is added to `tally`. */
    void (*disperse)(const double *const lines[3], double *to, guint count, double fraction, VtTally *tally);
} VtKernel;

/* The kernels that this processor can run, from the scalar one to the fastest, ending with NULL. */
const VtKernel *const *vt_kernels(void);

/* The fastest, unless the environment variable VOLTINE_KERNEL names another. */
const VtKernel *vt_kernel_default(void);
