/* Carries an equilibrium or a cycle from some values of the sliders to others, without changing branch.
 *
 * Each step starts from the branch's slopes, and counts only if the slopes at both of its ends explain it. Where two
 * branches cross, the other one is as near, but goes another way. */
#pragma once

#include "analysis/equilibria/newton.h"

typedef struct VtCarrier VtCarrier;

/* A root at a point of the plane. `slopes` are those of each slot along the whole x axis, then along y. */
typedef struct {
    VtPoint point;
    double *state, *slopes;
} VtFoothold;

/* One thread at a time. */
VtCarrier *vt_carrier_new(const VtPlane *plane);
void vt_carrier_free(VtCarrier *carrier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtCarrier, vt_carrier_free)

/* Fills in the slopes, from the Jacobian there. FALSE where it is singular. */
gboolean vt_carrier_find_slopes(VtCarrier *carrier, VtFoothold *hold, const double *jacobian);
void vt_carrier_predict(const VtCarrier *carrier, const VtFoothold *from, VtPoint point, double *state);
gboolean vt_carrier_joins(const VtCarrier *carrier, const VtFoothold *from, const VtFoothold *to);

/* Goes to the point of `to`, in steps of at least the fraction `least` of the way. Returns the root there, which lasts
 * until the next call, or NULL. */
const VtRoot *vt_carrier_walk(VtCarrier *carrier, const VtFoothold *from, VtFoothold *to, double least);

/* Carries `state`, an equilibrium at the values `from`, along the straight way to the values `to`. FALSE if it is lost
 * on the way. */
gboolean vt_equilibrium_carry(const VtSystem *system, const double *from, const double *to, double *state);
