/* Which attractor each start reaches. */
#pragma once

#include "analysis/long-run/survey.h"

#define VT_LIMIT_BASINS 8

/* What a cell holds if it is not the index of a basin. */
enum { VT_BASIN_ESCAPE = VT_LIMIT_BASINS, VT_BASIN_OTHER, VT_BASIN_CRASH, VT_BASIN_UNDECIDED };

typedef struct {
    VtFate fate;
    guint count;    /* of points: the period of a cycle, or a sample of anything else */
    double *points; /* whole states */
    /* It is not one attractor, but all the orbits of a kind that lie side by side, with a sample of their points. */
    gboolean family;
    guint period; /* 0 unless it is an equilibrium or a cycle */
} VtBasin;

typedef struct {
    guint count;
    gboolean keeps_area;             /* so nothing attracts, and each basin is a family */
    VtBasin basins[VT_LIMIT_BASINS]; /* in an order that depends on the attractors alone, so that colours hold */
    guint8 *cells;                   /* by rows from the top */
} VtBasins;

/* The plane's axes are starts. NULL if it was cancelled. */
VtBasins *vt_basins_new(const VtPlane *plane, guint columns, guint rows, VtProgress *progress);
void vt_basins_free(VtBasins *basins);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtBasins, vt_basins_free)
