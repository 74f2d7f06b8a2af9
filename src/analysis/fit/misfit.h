/* How far a model is from the counts, at given values. */
#pragma once

#include "analysis/fit/data.h"
#include "engine/system.h"

typedef struct {
    guint row, variable; /* of the count; for one step, the row is that of the count before */
    guint age;           /* generations from the first row to the count */
    double observed, predicted;
    double error; /* observed less predicted, or the same of their logarithms; NaN if that is undefined */
} VtResidual;

/* An array of VtResidual: of each count against the orbit from the start, or else against one step from the last. */
GArray *vt_misfit(const VtSystem *system, const double *values, const VtData *data, gboolean orbit, gboolean linear);

/* The sum of the squared errors; NaN if one is undefined, or if there are none. */
double vt_misfit_total(const GArray *residuals);
