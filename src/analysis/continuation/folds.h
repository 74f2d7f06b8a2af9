/* The curves of a plane of parameters on which a stable equilibrium meets an unstable one. They are continued with the
 * equilibrium among the unknowns, where a cusp is a point like any other. */
#pragma once

#include "analysis/plane.h"
#include "base/pool.h"

/* VtPoint, with NaN between pieces. Only equilibria with the same populations as `like` count. */
GArray *vt_fold_curves(const VtPlane *plane, const double *like, VtProgress *progress);
