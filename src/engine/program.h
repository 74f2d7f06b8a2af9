/* Register bytecode. One program serves the scalar machine and the SIMD block. */
#pragma once

#include "model/model.h"

/* Pairs of arithmetic operations that run as one instruction. Each rounds exactly as its parts would. */
// clang-format off
#define VT_FUSIONS(X) \
    X(ADD_ADD, (a + b) + c) X(ADD_SUB, (a + b) - c) X(ADD_FROM, c - (a + b)) X(ADD_MUL, (a + b) * c) \
    X(SUB_ADD, (a - b) + c) X(SUB_SUB, (a - b) - c) X(SUB_FROM, c - (a - b)) X(SUB_MUL, (a - b) * c) \
    X(MUL_ADD, (a * b) + c) X(MUL_SUB, (a * b) - c) X(MUL_FROM, c - (a * b)) X(MUL_MUL, (a * b) * c) \
    X(DIV_ADD, (a / b) + c) X(DIV_SUB, (a / b) - c) X(DIV_FROM, c - (a / b)) X(DIV_MUL, (a / b) * c) \
    X(MUL_MUL_SUB, (a * b) * (c - d)) X(DIV_FROM_MUL, (c - (a / b)) * d)
// clang-format on

/* Instruction codes continue the operations of the graph. */
enum {
    VT_CODE_COPY = VT_OP_COUNT,
    VT_CODE_GUARD,   /* a, or NaN if it is negative */
    VT_CODE_MUL_EXP, /* a * exp(b) */
#define VT_FUSION_CODE(name, value) VT_CODE_##name,
    VT_FUSIONS(VT_FUSION_CODE)
#undef VT_FUSION_CODE
};

typedef struct {
    guint32 code, target, operands[4];
} VtInstruction;

/* The first registers are the sliders, then the state, the running sums, the generation and the stream. */
typedef struct {
    guint n_registers, n_sliders, state, totals, time, stream;
    guint vector;    /* the first register of a tangent vector, if there is one */
    double *initial; /* for each register; this is where the constants are */
    VtInstruction *code;
    guint n_setup; /* the first instructions depend on the sliders alone */
    guint n_code;
    guint *outputs; /* registers */
    guint n_outputs;
} VtProgram;

/* Compiles `outputs`. If `advance`, each run also moves the state on by a generation; the outputs are still those of
 * the state before. */
VtProgram *vt_program_new(const VtModel *model, const VtNode *outputs, guint count, gboolean advance);
/* Makes an advancing program turn a negative population into NaN, so that a block need not be checked at each step. */
void vt_program_guard(VtProgram *program, const VtModel *model);
/* Makes a program whose outputs are the Jacobian multiply a tangent vector by it. */
void vt_program_carry_vector(VtProgram *program, const VtModel *model);
void vt_program_free(VtProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtProgram, vt_program_free)
