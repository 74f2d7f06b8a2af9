/* A scenario's values with one or two sliders left free. */
#pragma once

#include "engine/block.h"
#include "engine/system.h"

typedef struct {
    int slider; /* -1 for an axis that is not used */
    double from, to;
} VtAxis;

#define VT_NO_AXIS ((VtAxis){-1, 0, 1})

typedef struct {
    const VtSystem *system;
    const double *values;
    VtAxis x, y;
} VtPlane;

typedef struct {
    double x, y;
} VtPoint;

static inline VtPlane vt_plane_fixed(const VtSystem *system, const double *values)
{
    return (VtPlane){system, values, VT_NO_AXIS, VT_NO_AXIS};
}

/* The value at `fraction` of the way along, exact at both ends. */
static inline double vt_axis_at(const VtAxis *axis, double fraction)
{
    return fraction == 1 ? axis->to : axis->from + (axis->to - axis->from) * fraction;
}

static inline double vt_axis_fraction(const VtAxis *axis, double value)
{
    return axis->slider < 0 || axis->to == axis->from ? 0 : (value - axis->from) / (axis->to - axis->from);
}

/* Where the plane's own values lie. */
VtPoint vt_plane_here(const VtPlane *plane);

/* All the sliders' values at one point. */
double *vt_plane_values(const VtPlane *plane, VtPoint point);

/* Puts one point in each of the first `count` lanes, and prepares the block. */
void vt_plane_load(const VtPlane *plane, VtBlock *block, const VtPoint *points, guint count);
