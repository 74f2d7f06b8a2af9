/* The classic models of one population, fitted to the same observations and ordered by AICc. */
#pragma once

#include "analysis/fit/fit.h"

typedef struct {
    VtModel *model;
    const VtFit *fit;      /* NULL if it failed */
    char *remark;          /* why it failed, or what to beware of; may be NULL */
    double behind, weight; /* the AICc less the best one, and Akaike's weight; NaN without an AICc */
} VtRank;

/* An array of VtRank, the best first, for the first series of `data`. Regressions have different axes and cannot be
 * compared, so that method counts as one step. */
GArray *vt_ranking_new(const VtModel *model, const VtData *data, const VtFitPlan *plan, VtProgress *progress,
                       GError **error);
