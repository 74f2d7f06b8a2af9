/* What the multipliers leave open: a slope of ±1, a kink, or a slope that is only rounding. */
#pragma once

#include "analysis/equilibria/cycle.h"

/* Sets the pull of an isolated cycle. At a kink, the spectrum becomes that of what nearby orbits really do. */
void vt_cycle_judge(VtCycle *cycle, const VtSystem *system, const double *values);
