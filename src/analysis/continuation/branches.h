/* Every branch of equilibria along one slider, the cycles that are met, and their bifurcations.
 *
 * Equilibria are sought at a few values, then between the bifurcations found. Cycles come from the flips, and from what
 * attracts the start at each node. The work always runs up the axis, so its direction changes only the order of the
 * answer. */
#pragma once

#include "analysis/continuation/branch.h"

#define VT_LIMIT_BRANCHES 48

typedef struct {
    guint nodes;
    guint longest_period;
    guint effort; /* as for vt_attractor_find(); with 0, the start is not followed */
} VtBranchesPlan;

typedef struct {
    GPtrArray *list;      /* VtBranch. They keep pointers to the plane's system and values */
    GArray *bifurcations; /* VtBifurcation, in order along the plane's x axis */
    gboolean limited;     /* there are more branches of equilibria than are listed */
} VtBranches;

VtBranches *vt_branches_find(const VtPlane *plane, VtBranchesPlan plan, VtProgress *progress);
void vt_branches_free(VtBranches *branches);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtBranches, vt_branches_free)

/* Only the bifurcations. */
GArray *vt_bifurcations_find(const VtPlane *plane, VtBranchesPlan plan, VtProgress *progress);

/* Whether two are at the same value, and alike in all but their state. */
gboolean vt_bifurcations_are_twins(const VtAxis *axis, const VtBifurcation *a, const VtBifurcation *b);
