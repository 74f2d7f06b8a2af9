/* An axis as the command line gives it: NAME=FROM:TO:COUNT. */
#pragma once

#include "analysis/plane.h"

typedef struct {
    VtAxis axis;
    guint count;
} VtGridAxis;

/* A NULL `text` gives an unused axis of one value. */
gboolean vt_grid_axis_read(const VtModel *model, const char *option, const char *text, VtGridAxis *grid,
                           GError **error);

/* The `i`th value, rounded so that 0.1 + 0.05 is the 0.15 that one would type. */
double vt_grid_axis_value(const VtGridAxis *grid, guint i);
