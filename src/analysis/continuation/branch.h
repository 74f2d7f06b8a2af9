/* One equilibrium or cycle, continued along a slider by arclength: round folds, and through unstable stretches. */
#pragma once

#include "analysis/continuation/bifurcations.h"
#include "analysis/continuation/chart.h"
#include "base/pool.h"

typedef struct {
    double at;
    VtSpectrum spectrum; /* marginal at a bifurcation */
} VtBranchPoint;

typedef struct {
    VtChart *chart;
    GArray *points;      /* VtBranchPoint, in order along the branch */
    GArray *coordinates; /* double: those of each point on the chart */
    GArray *bifurcations;
    GArray *ends; /* VtBranchEnd */
} VtBranch;

/* Where another branch takes over: beyond a kink, or the cycle of half the period that this one shrinks on to. */
typedef struct {
    double at;
    VtCycle *cycle;
} VtBranchEnd;

typedef struct {
    const VtPlane *plane;  /* with a rising x axis, and no other */
    const double *typical; /* for each slot */
    guint nodes;           /* no step is longer than their spacing */
    const VtProgress *progress;
} VtBranchPlan;

/* Both ways from a cycle. NULL if it cannot be continued. */
VtBranch *vt_branch_through(const VtBranchPlan *plan, const VtCycle *cycle, double at);
/* The cycle of twice the period that a flip gives, or NULL. */
VtBranch *vt_branch_from_flip(const VtBranchPlan *plan, const VtBifurcation *flip);
void vt_branch_free(VtBranch *branch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtBranch, vt_branch_free)

static inline const VtBranchPoint *vt_branch_point(const VtBranch *branch, guint i)
{
    return &g_array_index(branch->points, VtBranchPoint, i);
}

gboolean vt_branch_holds(const VtBranch *branch, const VtCycle *cycle, double at);

/* These two use the chart, so one thread at a time. The second is for a value between points i and i + 1, and may be
 * NULL. */
VtCycle *vt_branch_cycle(VtBranch *branch, guint i);
VtCycle *vt_branch_cycle_at(VtBranch *branch, guint i, double at);
