/* One equilibrium, continued across a plane of parameters.
 *
 * A coarse atlas of the plane is flooded from a seed, each node being carried from a solved neighbour. Any other point
 * then starts from the nodes around it, so its answer depends neither on the order of the questions nor on how many
 * threads ask them. Where equilibria form a curve throughout the plane, each point takes the one that its orbit
 * reaches. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "analysis/plane.h"
#include "base/pool.h"

typedef struct {
    gboolean exists;
    VtSpectrum spectrum;
    VtSpectrum verdict; /* the same or, on a curve of equilibria, what is left across it */
} VtAtlasPoint;

typedef struct VtAtlas VtAtlas;

/* `picked` is an equilibrium at the plane's own values. With NULL the default one is followed, or one with more
 * variables present if the plane holds any. The plane's system and values must outlive the atlas. */
VtAtlas *vt_atlas_new(const VtPlane *plane, const double *picked, VtProgress *progress);
void vt_atlas_free(VtAtlas *atlas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtAtlas, vt_atlas_free)

/* One of its equilibria, which tells the populations present. NULL if the plane holds none. */
const double *vt_atlas_seed(const VtAtlas *atlas);
gboolean vt_atlas_is_on_curve(const VtAtlas *atlas);
/* Whether, where this equilibrium is gone, another with the same populations was seen. */
gboolean vt_atlas_has_others(const VtAtlas *atlas);

/* Answers for each point, on all cores. `states` and `jacobians` may be NULL. FALSE if it was cancelled. */
gboolean vt_atlas_evaluate(const VtAtlas *atlas, const VtPoint *points, guint count, VtAtlasPoint *answers,
                           double *states, double *jacobians, VtProgress *progress);
