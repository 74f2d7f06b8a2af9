/* How and when an orbit leaves the numbers that make sense. */
#pragma once

#include "model/model.h"

typedef enum {
    VT_ENDING_NONE,
    VT_ENDING_NEGATIVE,
    VT_ENDING_OVERFLOW,
    VT_ENDING_DIVISION,
    VT_ENDING_LOGARITHM,
    VT_ENDING_ROOT,
    VT_ENDING_POWER,
    VT_ENDING_MEAN, /* these three are arguments of a random draw */
    VT_ENDING_TRIALS,
    VT_ENDING_PROBABILITY,
    VT_ENDING_UNDEFINED,
    VT_ENDING_UNDERFLOW, /* the orbit goes on, without this variable's digits */
} VtEndingKind;

typedef struct {
    VtEndingKind kind;
    int generation; /* the first that is not good */
    guint variable;
} VtEnding;

/* Why `root`, which is not finite at `leaves`, is so. */
VtEndingKind vt_ending_diagnose(const VtGraph *graph, VtNode root, const VtLeaves *leaves);

/* Why an operation gave no finite result from operands that were finite, given their signs. */
VtEndingKind vt_ending_of_operation(VtOp op, int first_sign, int second_sign, gboolean undefined);

/* A whole translated sentence. */
char *vt_ending_describe(const VtEnding *ending, const VtModel *model);
