/* A matrix's characteristic polynomial and its roots, with the care that repeated and zero roots need. */
#pragma once

#include "analysis/matrices/spectrum.h"

/* ξ₁…ξₙ in Aⁿ = ξ₁Aⁿ⁻¹ + … + ξₙI. Exact for a life table of whole numbers. */
double *vt_characteristic_recurrence(guint n, const double *matrix);

/* Makes one again of each repeated real root that rounding has split, in a matrix of at most this size. */
#define VT_MOST_REJOINED 12
void vt_roots_rejoin(guint n, const double *matrix, VtComplex *roots);

/* Largest modulus first, and among equal moduli the largest real part. */
VtComplex *vt_characteristic_roots(guint n, const double *matrix, const double *recurrence);

/* The steps from `class` to each class along entries that are not zero, or with `backward` from each to it; −1 where
 * there is no way. */
int *vt_matrix_distances(guint n, const double *matrix, guint class, gboolean backward);
