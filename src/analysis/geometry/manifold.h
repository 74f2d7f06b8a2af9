/* The stable and unstable curves of a saddle, in a model of two coordinates. */
#pragma once

#include "analysis/equilibria/cycle.h"
#include "analysis/plane.h"

/* Appends VtPoint to `curve`, with NaN after each half. `span` is the size of the picture, which sets how fine and how
 * long the curve is. Of a stable curve in several pieces, this is the one through the saddle. */
void vt_manifold_trace(const VtSystem *system, const double *values, const VtCycle *saddle, gboolean stable,
                       VtPoint span, GArray *curve);
