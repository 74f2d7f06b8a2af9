/* What the terms of an orbit tell by themselves, with no help from the map's slopes. */
#pragma once

#include "analysis/long-run/attractor.h"

/* TRUE if the orbit ends within `steps`, which then is its fate. */
gboolean vt_trend_find_ending(const VtSystem *system, const double *values, guint steps, VtAttractor *attractor);

/* Looks for an ending, a limit, or growth as slow as a logarithm's, from the terms at generations that double. Limits
 * are extrapolated by Aitken's method, and given to the digits that hold. An autonomous model gets a limit only where
 * it fades away, since any other would be an equilibrium. */
void vt_trend_find(const VtSystem *system, const double *values, guint steps, VtAttractor *attractor,
                   VtProgress *progress);

void vt_trend_find_heading(const VtSystem *system, const double *values, guint steps, VtAttractor *attractor);

/* +1 or −1 if the first slot moves only that way through the second half of `steps`, and otherwise 0. */
double vt_trend_creep(const VtSystem *system, const double *values, guint steps, double *last);
