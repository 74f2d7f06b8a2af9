/* Equilibria that are not isolated, as Malthus's at r = 0 or an epidemic's once it is over. They are called a curve,
 * whatever their dimension. */
#pragma once

#include "analysis/equilibria/cycle.h"

/* Brings states on to the nearest equilibrium by Gauss–Newton steps, which cope with a singular Jacobian. */
typedef struct VtSettler VtSettler;

VtSettler *vt_settler_new(const VtSystem *system, const double *values);
void vt_settler_free(VtSettler *settler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtSettler, vt_settler_free)

/* Moves `state`, under other values than those that gave the settler its scales. If it comes to an equilibrium in the
 * domain, stores the Jacobian there, and how many directions that leaves unchanged. */
gboolean vt_settler_settle(VtSettler *settler, const double *values, double *state, double *jacobian, guint *free);

/* What is left of a spectrum without the `free` eigenvalues that lie along the curve. Marginal if nothing is. */
VtSpectrum vt_spectrum_across(guint size, const VtComplex *eigenvalues, guint free);

/* The equilibrium nearest to `state` if it lies on a curve, judged across that curve; otherwise NULL. */
VtCycle *vt_continuum_near(const VtSystem *system, const double *values, const double *state);

/* The same for the place where the orbit comes to rest. NULL if it does not. */
VtCycle *vt_continuum_reached(const VtSystem *system, const double *values);
