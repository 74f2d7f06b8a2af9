/* Rewrites that keep small quantities from being rounded away. */
#pragma once

#include "model/graph/graph.h"

/* Replaces 1 − exp(x), ln(1 + x), 1 − (1 + x)^y and their mirror images in `roots` with expm1 and log1p. */
void vt_graph_stabilise(VtGraph *graph, VtNode *roots, guint count);
