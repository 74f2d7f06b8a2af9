/* Equilibria that form a curve, as Malthus's do at r = 0. */
#pragma once

#include "engine/system.h"

/* Whether there is such a curve within reach of the start. If so, `state` is the equilibrium that the orbit reaches,
 * or else one near the start. */
gboolean vt_continuum_find(const VtSystem *system, const double *values, double *state);
