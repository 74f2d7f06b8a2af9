/* One orbit, kept whole. */
#pragma once

#include "engine/ending.h"
#include "engine/system.h"

typedef struct {
    guint n_rows;   /* the good ones, perhaps none */
    guint width;    /* the state's slots, then the derived quantities */
    double *values; /* by rows */
    VtEnding ending, underflow;
} VtOrbit;

VtOrbit *vt_orbit_new(const VtSystem *system, const double *values, guint steps);
void vt_orbit_free(VtOrbit *orbit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtOrbit, vt_orbit_free)

static inline const double *vt_orbit_row(const VtOrbit *orbit, guint row)
{
    return orbit->values + (gsize)row * orbit->width;
}
