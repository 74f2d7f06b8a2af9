/* What an orbit can do in the long run, and the rules that tell. attractor.c gathers the evidence for one orbit and
 * survey.c for blocks of them; neither has rules of its own. */
#pragma once

#include "analysis/equilibria/cycle.h"

typedef enum {
    VT_FATE_EQUILIBRIUM,
    VT_FATE_CYCLE,
    VT_FATE_QUASIPERIODIC,
    VT_FATE_CHAOS,
    VT_FATE_UNBOUNDED,
    VT_FATE_OUT_OF_DOMAIN,
    VT_FATE_UNDECIDED,
} VtFate;

/* The untranslated word of the command line. */
const char *vt_fate_key(VtFate fate);

/* Below this size a coordinate is as good as absent. It has then died out if it goes on falling, and is in a deep
 * trough if it comes back. A small size alone is never a return. */
double vt_vanishing_size(const VtModel *model, const double *values, guint slot);

/* Whether a cycle with this spectral radius can hold an orbit that is not exactly on it. */
gboolean vt_cycle_can_hold(double radius);
/* The same for an orbit at `state`, near the first point, once the cycle's pull is known. */
gboolean vt_cycle_can_draw_in(const VtCycle *cycle, const double *state);

static inline VtFate vt_fate_of_cycle(guint period)
{
    return period == 1 ? VT_FATE_EQUILIBRIUM : VT_FATE_CYCLE;
}

/* Whether the largest size over a stage, against that over the one before it, suggests growth without bound. Each stage
 * is twice as long as the last. */
gboolean vt_peak_keeps_pace(double peak, double earlier);

/* Of an orbit that has closed no cycle. */
typedef struct {
    double growth;      /* the logarithm of how much a tangent vector was stretched */
    double doubt;       /* how far from zero that may be on a closed curve, or by chance */
    gboolean runs_away; /* its peaks have kept pace over several stages */
    gboolean steady;    /* it comes and goes within the same range */
} VtEvidence;

VtFate vt_fate_of_unsettled(const VtSystem *system, VtEvidence evidence);
