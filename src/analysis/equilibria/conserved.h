/* What no generation changes. Each is judged by one step from several unrelated states. */
#pragma once

#include "engine/system.h"

#define VT_LIMIT_CONSERVED 12

typedef enum { VT_CONSERVED_NOTHING, VT_CONSERVED_DERIVED, VT_CONSERVED_SUM, VT_CONSERVED_PRODUCT } VtConservedKind;

typedef struct {
    VtConservedKind kind;
    guint derived;
    double weights[VT_LIMIT_CONSERVED]; /* of each variable in a sum, or its power in a product; the least is ±1 */
} VtConserved;

/* A derived quantity of the model's own comes first. */
VtConserved vt_conserved_find(const VtSystem *system, const double *values);

/* Whether the map keeps areas or volumes, of the variables or of their logarithms. Nothing can then attract. */
gboolean vt_keeps_area(const VtSystem *system, const double *values);
