/* Where Newton's method starts when it looks for every root: on each face of the domain, at every scale. */
#pragma once

#include "analysis/equilibria/newton.h"

/* The size that the model's text suggests for a slot: its start, or the reach of that start's range. */
double vt_natural_scale(const VtModel *model, const double *values, guint slot);

/* Fills `roots` up to its capacity. */
void vt_seeds_scatter(const VtSystem *system, const double *values, VtRoots *roots);

/* Adds starts on both sides of a known root, where a twin may hide, as far as there is room. */
void vt_seeds_surround(const double *state, VtRoots *roots);

/* Adds points of the scenario's own orbit and their mean, as far as there is room. */
void vt_seeds_along_orbit(const VtSystem *system, const double *values, guint count, VtRoots *roots);
