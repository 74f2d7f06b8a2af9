/* The map seen on one or two coordinates of the state, the others being held. */
#pragma once

#include "analysis/plane.h"

typedef struct {
    const VtSystem *system;
    const double *values;
    const double *rest; /* a whole state */
    int x, y;           /* slots; y may be -1 */
} VtSlice;

/* Where each point is after `steps` generations, or NaN if it has left the domain before the last one. */
void vt_slice_map(const VtSlice *slice, const VtPoint *points, guint count, guint steps, VtPoint *images);

/* A derived quantity at each point. */
void vt_slice_derived(const VtSlice *slice, const VtPoint *points, guint count, guint derived, double *results);

/* The curves on which one coordinate does not change, within a box: VtPoint, with NaN between two curves. The axes,
 * where an absent population stays absent, are left out. */
GArray *vt_slice_nullcline(const VtSlice *slice, gboolean of_y, VtPoint low, VtPoint high);
