/* A periodic orbit with its linearisation. An equilibrium is a cycle of period 1. */
#pragma once

#include "analysis/matrices/spectrum.h"
#include "engine/system.h"

typedef struct {
    guint size, period;
    double *points;   /* period × size */
    double *jacobian; /* of the whole turn, from the first point */
    VtComplex *eigenvalues;
    VtSpectrum spectrum;
    double trace, determinant;
} VtCycle;

/* Follows `state` for `period` generations. */
VtCycle *vt_cycle_new(const VtSystem *system, const double *values, const double *state, guint period);
void vt_cycle_free(VtCycle *cycle);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtCycle, vt_cycle_free)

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
