/* The shape of a map of one variable: what a proof of convergence rests on. */
#pragma once

#include "analysis/plane.h"

/* What the map does not have is NaN. */
typedef struct {
    VtPoint peak;
    double asymptote;
    double trap_low, trap_high; /* an interval that the map sends into itself */
    double steepest;            /* the largest |f′| on it; below 1 the map is a contraction there */
} VtMapShape;

/* Looks for the peak between `low` and `high`. */
VtMapShape vt_map_shape(const VtSystem *system, const double *values, double low, double high);
