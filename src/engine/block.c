#include "engine/block.h"

enum { WIDEST_VECTOR_BYTES = 64 };

void vt_block_init(VtBlock *block, const VtProgram *program, const double *values)
{
    block->program = program;
    block->kernel = vt_kernel_default();
    block->registers = g_aligned_alloc(program->n_registers, VT_LANE_STRIDE * sizeof(double), WIDEST_VECTOR_BYTES);
    for (guint i = 0; i < program->n_registers; i++)
        vt_block_fill(block, i, i < program->n_sliders ? values[i] : program->initial[i]);
    vt_block_prepare(block, VT_LANES);
}

void vt_block_clear(VtBlock *block)
{
    g_clear_pointer(&block->registers, g_aligned_free);
}

void vt_block_prepare(VtBlock *block, guint lanes)
{
    block->kernel->execute(block->program->code, block->program->n_setup, block->registers, lanes, 1);
}

void vt_block_run(VtBlock *block, guint lanes, guint repeats)
{
    const VtProgram *program = block->program;
    block->kernel->execute(program->code + program->n_setup, program->n_code - program->n_setup, block->registers,
                           lanes, repeats);
}

void vt_block_fill(VtBlock *block, guint index, double value)
{
    double *lanes = vt_block_register(block, index);
    for (guint lane = 0; lane < VT_LANES; lane++)
        lanes[lane] = value;
}
