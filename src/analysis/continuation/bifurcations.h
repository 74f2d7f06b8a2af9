/* Where, along one slider, a stable equilibrium or cycle stops being so.
 *
 * What attracts the start is continued by Newton's method, in steps that shrink as its spectral radius nears 1, so that
 * it never hops on to another branch. Beyond each loss, whatever attracts next is picked up and followed both ways. */
#pragma once

#include "analysis/plane.h"
#include "base/pool.h"

typedef enum {
    VT_BIFURCATION_FOLD,
    VT_BIFURCATION_TRANSCRITICAL,
    VT_BIFURCATION_PITCHFORK,
    VT_BIFURCATION_FLIP,
    VT_BIFURCATION_NEIMARK_SACKER,
} VtBifurcationType;

typedef struct {
    double at;
    VtBifurcationType type;
    guint period;
    double height; /* of the chosen slot there; the greatest on a cycle */
} VtBifurcation;

typedef struct {
    guint nodes; /* places at which to look for something to follow; no step is longer than their spacing */
    guint longest_period;
    guint effort; /* as for vt_attractor_find() */
    guint slot;
} VtBifurcationPlan;

/* VtBifurcation, in order along the plane's x axis. */
GArray *vt_bifurcations_find(const VtPlane *plane, VtBifurcationPlan plan, const VtProgress *progress);

/* The untranslated word of the command line. */
const char *vt_bifurcation_key(VtBifurcationType type);
