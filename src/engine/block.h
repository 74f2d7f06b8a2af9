/* Runs a program on up to VT_LANES orbits at once. Each register is an array with one value for each lane. */
#pragma once

#include "engine/kernel.h"

typedef struct {
    const VtProgram *program;
    const VtKernel *kernel;
    double *registers;
} VtBlock;

/* Gives every lane the slider `values`, and prepares the block. */
void vt_block_init(VtBlock *block, const VtProgram *program, const double *values);
void vt_block_clear(VtBlock *block);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtBlock, vt_block_clear)

/* Recomputes what depends on the sliders alone. Call it after writing to vt_block_slider(). */
void vt_block_prepare(VtBlock *block, guint lanes);
void vt_block_run(VtBlock *block, guint lanes, guint repeats);

void vt_block_fill(VtBlock *block, guint index, double value);

static inline double *vt_block_register(const VtBlock *block, guint index)
{
    return block->registers + (gsize)index * VT_LANE_STRIDE;
}

static inline double *vt_block_slider(const VtBlock *block, guint slider)
{
    return vt_block_register(block, slider);
}

static inline double *vt_block_state(const VtBlock *block, guint slot)
{
    return vt_block_register(block, block->program->state + slot);
}

static inline const double *vt_block_output(const VtBlock *block, guint i)
{
    return vt_block_register(block, block->program->outputs[i]);
}
