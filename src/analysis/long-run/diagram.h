/* What orbits do along one slider: where they go, how fast they part, and their whole course. */
#pragma once

#include "analysis/sweep.h"

typedef enum {
    VT_COLUMNS_AFRESH, /* each column begins at the scenario's start */
    VT_COLUMNS_UPWARD, /* or where the one before it ended, which shows hysteresis */
    VT_COLUMNS_DOWNWARD,
} VtColumnOrder;

typedef struct {
    guint columns, transient, keep;
    VtColumnOrder order;
} VtDiagramPlan;

/* How often `slot` lies in each of `rows` equal bins from `high` down to `low`, as shades from 0 to 255, by rows from
 * the top. NULL if it was cancelled, as for the others. */
guint8 *vt_diagram_shades(const VtPlane *plane, VtDiagramPlan plan, guint slot, double low, double high, guint rows,
                          VtProgress *progress);

/* The largest Lyapunov exponent in each column; NaN where the orbit ends. */
double *vt_diagram_exponents(const VtPlane *plane, VtDiagramPlan plan, VtProgress *progress);

/* The least and greatest value of `slot` in each column, as two arrays in one. Runs on the calling thread. */
double *vt_diagram_extremes(const VtPlane *plane, VtDiagramPlan plan, guint slot);

/* An orbit's `column` in every `stride`th generation from row `first`, as `rows` rows of `columns` values. */
float *vt_diagram_courses(const VtPlane *plane, guint columns, guint column, guint first, guint stride, guint rows,
                          VtProgress *progress);
