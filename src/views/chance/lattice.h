/* What the window needs in order to paint on the lattice view. Its axes count patches from the bottom left. */
#pragma once

#include "views/panels/view.h"

/* The patch at a point of the axes, for a edit. FALSE outside the grid. */
gboolean vt_lattice_locate(const VtSpace *space, VtXY data, VtPatchEdit *edit);
