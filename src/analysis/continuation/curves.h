/* Equilibria traced along a slider. */
#pragma once

#include "analysis/plane.h"

/* The slider's value and one slot of every equilibrium, wherever that is unstable: VtPoint, with NaN between pieces. */
GArray *vt_curves_of_unstable_equilibria(const VtPlane *plane, guint slot);
