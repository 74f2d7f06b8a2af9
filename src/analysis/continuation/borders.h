/* Names the borders of a stable region as a bifurcation diagram across them would. */
#pragma once

#include "analysis/continuation/region.h"

/* Sets the types on the outline of the stable zones, and the region's fold curves. Large models are left unnamed. */
void vt_region_name_borders(VtRegion *region, const VtPlane *plane, VtProgress *progress);
