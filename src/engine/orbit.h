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

/* The first takes each random draw at its mean. The second is one of the runs that a seed gives. */
VtOrbit *vt_orbit_new(const VtSystem *system, const double *values, guint steps);
VtOrbit *vt_orbit_sample(const VtSystem *system, const double *values, guint steps, guint32 seed, guint replicate);
void vt_orbit_free(VtOrbit *orbit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtOrbit, vt_orbit_free)

static inline const double *vt_orbit_row(const VtOrbit *orbit, guint row)
{
    return orbit->values + (gsize)row * orbit->width;
}
