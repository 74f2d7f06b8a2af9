/* Coordinates without units in which to continue a cycle, and its equations there.
 *
 * A population is taken by its logarithm. That removes the root at zero, so a branch cannot slip on to it, and makes
 * dying out and going to infinity the same thing: a coordinate that runs on while the slider stands still. Any other
 * variable is taken by its asinh. One that is zero and stays so has no coordinate. The sliders come last. */
#pragma once

#include "analysis/equilibria/cycle.h"
#include "analysis/plane.h"
#include "engine/machine.h"

/* Of a slider's coordinate, from one end of its axis to the other. */
#define VT_CHART_SPAN 4.0

typedef struct {
    VtPlane plane;
    guint period, n_free, size; /* `size` counts the sliders too */
    guint *slots;               /* of the free coordinates */
    double *typical;            /* for each slot, a usual size */
    double *values, *space;
    VtMachine machine, shifted;
} VtChart;

/* A chart around `state`. The plane's system and values must outlive it. */
VtChart *vt_chart_new(const VtPlane *plane, guint period, const double *state, VtPoint point, const double *typical);
void vt_chart_free(VtChart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtChart, vt_chart_free)

/* FALSE if the state is not on the chart. */
gboolean vt_chart_place(const VtChart *chart, const double *state, VtPoint point, double *at);
/* `state` may be NULL. */
VtPoint vt_chart_read(const VtChart *chart, const double *at, double *state);
/* How much a free coordinate's slot changes for a unit of it. */
double vt_chart_stretch(const VtChart *chart, guint coordinate, double value);
VtCycle *vt_chart_cycle(VtChart *chart, const double *at);

/* A VtArcEquations, of a chart, for one slider. With two, the derivatives along the second are left as they were. */
gboolean vt_chart_equations(gpointer data, const double *at, double *residuals, double *derivatives);
