/* A place where something stable appears, vanishes or changes stability, named from its normal form. Its coefficients
 * come from projecting the second and third derivatives on the critical eigenvector. */
#pragma once

#include "analysis/equilibria/cycle.h"

typedef enum {
    VT_BIFURCATION_FOLD,
    VT_BIFURCATION_TRANSCRITICAL,
    VT_BIFURCATION_PITCHFORK,
    VT_BIFURCATION_FLIP,
    VT_BIFURCATION_NEIMARK_SACKER,
    VT_BIFURCATION_THRESHOLD,  /* it leaves for infinity, or out of the domain */
    VT_BIFURCATION_DEGENERATE, /* no normal form applies: a linear map, a kink, two multipliers at once */
    VT_BIFURCATION_COUNT,
} VtBifurcationType;

typedef enum { VT_CRITICALITY_NONE, VT_SUPERCRITICAL, VT_SUBCRITICAL } VtCriticality;

typedef struct {
    double at;
    VtBifurcationType type;
    guint period;
    VtCriticality criticality;
    VtCrossing crossing;
    gboolean at_kink; /* it is degenerate, and no multiplier need be on the circle */
    double *points;   /* period × size; infinite or zero where a threshold takes them */
} VtBifurcation;

/* A list that owns the points. */
GArray *vt_bifurcations_new(void);

/* Sets the type, the criticality and the crossing for a cycle whose largest multiplier is on the unit circle. `sizes`
 * are the slots' units, and `turns` tells whether its branch turns back there. */
void vt_bifurcation_name(VtBifurcation *bifurcation, const VtSystem *system, const double *values, const VtCycle *cycle,
                         const double *sizes, gboolean turns);

/* The untranslated words of the command line. */
const char *vt_bifurcation_key(VtBifurcationType type);
const char *vt_criticality_key(VtCriticality criticality);
