/* Marching squares: the outlines of a set of grid nodes. */
#pragma once

#include "analysis/plane.h"

/* Where an outline passes between a node of the set and one outside it. */
typedef struct {
    guint inner;
    int outer;     /* -1 along the border of the grid, where the outline runs through the inner node */
    gboolean last; /* of its loop */
} VtCut;

/* Returns VtCut in closed loops, to be filled with the even–odd rule. Nodes are numbered by rows. */
GArray *vt_contour_trace(const guint8 *inside, guint columns, guint rows);
