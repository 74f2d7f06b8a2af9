/* Which attractor each start reaches. */
#pragma once

#include "analysis/long-run/survey.h"

#define VT_LIMIT_BASINS 8

/* What a cell holds if it is not the index of a basin. */
enum { VT_BASIN_ESCAPE = VT_LIMIT_BASINS, VT_BASIN_OTHER, VT_BASIN_UNDECIDED };

typedef struct {
    VtFate fate;
    guint count;    /* of points: the period of a cycle, or a sample of anything else */
    double *points; /* whole states */
} VtBasin;

typedef struct {
    guint count;
    VtBasin basins[VT_LIMIT_BASINS]; /* in an order that depends on the attractors alone, so that colours hold */
    guint8 *cells;                   /* by rows from the top */
} VtBasins;

/* The plane's axes are starts. NULL if it was cancelled. */
VtBasins *vt_basins_new(const VtPlane *plane, guint columns, guint rows, VtProgress *progress);
void vt_basins_free(VtBasins *basins);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtBasins, vt_basins_free)
