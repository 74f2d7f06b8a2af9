/* One equilibrium, continued across a plane of parameters.
 *
 * A coarse atlas of the plane is flooded from a seed, each node starting Newton from a solved neighbour. Any other
 * point then starts from the nodes around it, so its answer depends neither on the order of the questions nor on how
 * many threads ask them. */
#pragma once

#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/newton.h"
#include "base/pool.h"

typedef struct {
    gboolean exists;
    VtSpectrum spectrum;
} VtBranchPoint;

typedef struct VtBranch VtBranch;

/* `picked` is an equilibrium at the plane's own values. With NULL the default one is followed, or one with more
 * variables present if the plane holds any. The plane's system and values must outlive the branch. */
VtBranch *vt_branch_new(const VtPlane *plane, const double *picked, VtProgress *progress);
void vt_branch_free(VtBranch *branch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtBranch, vt_branch_free)

/* An equilibrium of the branch, which tells the populations present. NULL if the plane holds none. */
const double *vt_branch_seed(const VtBranch *branch);

/* Answers for each point, on all cores. `states` and `jacobians` may be NULL. FALSE if it was cancelled. */
gboolean vt_branch_evaluate(const VtBranch *branch, const VtPoint *points, guint count, VtBranchPoint *answers,
                            double *states, double *jacobians, VtProgress *progress);

/* Carries `state`, a cycle of this period at the values `from`, along the straight way to the values `to`. FALSE if
 * it is lost on the way. */
gboolean vt_branch_carry(const VtSystem *system, const double *from, const double *to, guint period, double *state);
