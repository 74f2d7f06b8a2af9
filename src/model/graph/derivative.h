/* Symbolic derivatives of the expression graph. */
#pragma once

#include "model/graph/graph.h"

/* Stores the derivative of roots[i] with respect to the leaf `by` in derivatives[i * stride]. Steps (floor, a
 * comparison) count as flat, and a corner takes the slope of one of its sides. */
void vt_graph_differentiate(VtGraph *graph, const VtNode *roots, guint count, VtNode by, VtNode *derivatives,
                            guint stride);
