/* Where in a plane of parameters the followed equilibrium exists and is stable, as outlines. */
#pragma once

#include "analysis/continuation/atlas.h"

typedef enum {
    VT_ZONE_NONE,
    VT_ZONE_UNSTABLE,
    VT_ZONE_MARGINAL,
    VT_ZONE_DIRECT,  /* stable: a node, or monotone */
    VT_ZONE_TURNING, /* stable: a focus, or alternating */
    VT_ZONE_COUNT,
} VtZone;

/* What lies across a point of an outline. The first three are the values of VtCrossing. */
typedef enum {
    VT_BORDER_PLUS_ONE,
    VT_BORDER_MINUS_ONE,
    VT_BORDER_COMPLEX,
    VT_BORDER_NOTHING, /* the equilibrium ends for another reason than an eigenvalue at 1 */
    VT_BORDER_STABLE,
    VT_BORDER_FRAME,
} VtBorder;

/* Beside the values of VtBifurcationType. A degenerate border that is not at a kink goes by its eigenvalue, unnamed. */
enum { VT_BORDER_AT_KINK = -2, VT_BORDER_UNNAMED };

typedef struct {
    VtPoint point;
    VtBorder border;
    int type;      /* a VtBifurcationType, once borders.h has named it */
    gboolean ends; /* the equilibrium is gone beyond it */
    guint inner;   /* the node that it lies beside */
    gboolean last; /* of its loop */
} VtOutlinePoint;

typedef struct {
    VtAxis x, y; /* a strip has no y slider, and spans 0 to 1 */
    guint columns, rows;
    guint8 *zones;                   /* VtZone of each node, by rows from the bottom */
    GArray *outlines[VT_ZONE_COUNT]; /* VtOutlinePoint: around that zone and all later ones; none for the first */
    GArray *folds;                   /* as for vt_fold_curves(), once the borders are named; otherwise NULL */
    guint size;
    double *states, *seed; /* at each node where there is one, and as for vt_atlas_seed() */
    gboolean alone;        /* where it is gone, there is no equilibrium with every variable present */
    gboolean on_curve;     /* the zones tell what happens across a curve of equilibria */
} VtRegion;

/* NULL if it was cancelled. */
VtRegion *vt_region_new(const VtPlane *plane, const double *picked, guint columns, guint rows, VtProgress *progress);
void vt_region_free(VtRegion *region);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtRegion, vt_region_free)

VtPoint vt_region_node(const VtRegion *region, guint node);
guint vt_region_node_near(const VtRegion *region, VtPoint point);

static inline const double *vt_region_state(const VtRegion *region, guint node)
{
    return region->states + (gsize)node * region->size;
}
