/* A periodic orbit with its linearisation. An equilibrium is a cycle of period 1. */
#pragma once

#include "analysis/matrices/spectrum.h"
#include "engine/system.h"

/* What nearby orbits do, where the largest multiplier does not say. */
typedef enum {
    VT_PULL_UNSAID,
    VT_PULL_ATTRACTS,
    VT_PULL_REPELS,
    VT_PULL_FROM_BELOW, /* it attracts on that side, and repels on the other */
    VT_PULL_FROM_ABOVE,
    VT_PULL_NEUTRAL, /* a gap neither grows nor shrinks */
} VtPull;

typedef struct {
    guint size, period;
    double *points;   /* period × size */
    double *jacobian; /* of the whole turn, from the first point */
    VtComplex *eigenvalues;
    VtSpectrum spectrum;
    double trace, determinant;

    VtPull pull;
    gboolean kink;     /* the map has a corner or a jump there */
    double sides[2];   /* of a kink in one dimension: the slopes below and above, infinite at a jump */
    guint free;        /* the dimension of the curve of equilibria that it lies on; 0 if it is isolated */
    VtSpectrum across; /* that curve */
} VtCycle;

/* Follows `state` for `period` generations. */
VtCycle *vt_cycle_new(const VtSystem *system, const double *values, const double *state, guint period);
void vt_cycle_free(VtCycle *cycle);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtCycle, vt_cycle_free)

/* Takes the eigenvalues, the spectrum and the trace from the Jacobian. */
void vt_cycle_measure(VtCycle *cycle);

/* Its stability as one would tell it: that of its pull, if it has one. A one-sided point is marginal. */
VtStability vt_cycle_verdict(const VtCycle *cycle);

/* The untranslated word of the command line, or NULL where nothing is known. */
const char *vt_cycle_behaviour_key(const VtCycle *cycle);

static inline const double *vt_cycle_point(const VtCycle *cycle, guint i)
{
    return cycle->points + (gsize)i * cycle->size;
}

/* Whether any point is `state`, to a relative tolerance. */
gboolean vt_cycle_passes_through(const VtCycle *cycle, const double *state, double tolerance);

/* The least divisor of the period after which the first point comes back, to a relative tolerance. */
guint vt_cycle_least_period(const VtCycle *cycle, double tolerance);

gboolean vt_cycle_is_in_domain(const VtCycle *cycle, const VtModel *model);

/* The largest relative difference between two states' coordinates: 0 when equal, at most 2. */
double vt_state_difference(guint size, const double *a, const double *b);

/* How many of the model's variables are not zero. */
guint vt_state_support(const VtModel *model, const double *state);

/* Whether the same populations are present in both states. */
gboolean vt_state_same_populations(const VtModel *model, const double *a, const double *b);
