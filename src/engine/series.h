/* Runs expressions on power series in a small t > 0, and keeps a bound on their rounding.
 *
 * This gives derivatives of any order along a direction, and tells a number from its noise. At a kink or a jump, two
 * values that only rounding could part are taken as equal; the series then goes the way that t leads, so each side can
 * be looked at alone. */
#pragma once

#include "model/model.h"

#define VT_SERIES_TERMS 8

typedef struct {
    double terms[VT_SERIES_TERMS]; /* of t⁰, t¹… */
    double noise;                  /* how far rounding may have moved the first */
    gboolean on_edge;              /* it passed through a kink or a jump */
} VtSeries;

typedef struct VtExpander VtExpander;

/* `roots` use neither the generation nor chance, and must outlive the expander. */
VtExpander *vt_expander_new(const VtModel *model, const double *values, const VtNode *roots, guint count);
void vt_expander_free(VtExpander *expander);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtExpander, vt_expander_free)

/* Computes the terms up to t^order. `results`, one for each root, may be `state`. */
void vt_expander_run(VtExpander *expander, guint order, const VtSeries *state, VtSeries *results);

/* The line through `state`, which is known to its last digit or so. `direction` may be NULL. */
void vt_series_along(guint size, const double *state, const double *direction, VtSeries *series);
