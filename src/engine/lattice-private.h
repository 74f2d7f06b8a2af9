/* Between lattice.c, which keeps the grid, and lattice-step.c, which computes its next generation. */
#pragma once

#include "engine/lattice.h"

/* Fills `next`, and `spreads` with its sums in place of means. Returns why that is not good, if it is not. Sets
 * `rounded` if any number was too small to hold. */
VtEnding vt_lattice_compute(const VtLattice *lattice, VtSpread *spreads, gboolean *rounded);

static inline void vt_spread_include(VtSpread *spread, VtSpread part)
{
    *spread = (VtSpread){spread->mean + part.mean, MIN(spread->least, part.least), MAX(spread->most, part.most)};
}

#define VT_SPREAD_EMPTY ((VtSpread){0, G_MAXDOUBLE, -G_MAXDOUBLE})
