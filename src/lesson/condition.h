/* The language of a lesson's goals and facts: "period = 4 and r < 3". docs/lessons.md lists its words.
 *
 * What has no value, such as the period of chaos, is NaN, and so is all that depends on it: neither true nor false. */
#pragma once

#include "analysis/attractor.h"
#include "analysis/linear.h"
#include "engine/ensemble.h"
#include "engine/film.h"
#include "scenario/scenario.h"

/* What a condition speaks of. */
typedef struct {
    const VtScenario *scenario;
    const VtOrbit *orbit;
    const VtAttractor *attractor;
    const VtCycle *equilibrium; /* may be NULL, as may the rest */
    const VtLinear *linear;
    const VtEnsemble *ensemble;
    const VtCourse *course;
} VtFindings;

/* FALSE, with the reason, unless `text` is a condition on this model. */
gboolean vt_condition_check(const char *text, const VtModel *model, GError **error);
/* TRUE only if it is a condition, and is known to be true. */
gboolean vt_condition_holds(const char *text, const VtFindings *findings);

/* quantity.c. A word of the language. */
typedef struct {
    const char *name;
    enum { VT_QUANTITY_TRUTH, VT_QUANTITY_NUMBER, VT_QUANTITY_OF_VARIABLE } kind;
    double (*measure)(const VtFindings *findings, int which);
    int which; /* for the last kind, the variable takes its place */
} VtQuantity;

const VtQuantity *vt_quantity_find(const char *name);
/* A column of the orbit, even past the generations that are drawn. */
double vt_findings_cell(const VtFindings *findings, guint row, guint column);
