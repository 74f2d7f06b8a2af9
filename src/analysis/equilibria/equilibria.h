/* Every equilibrium, or every cycle of one period, of any model. */
#pragma once

#include "analysis/equilibria/cycle.h"

#define VT_LIMIT_EQUILIBRIA 64
#define VT_LIMIT_PERIOD 64

typedef struct {
    GPtrArray *list;   /* VtCycle: fewest variables present first, then by their values */
    gboolean isolated; /* if not, one of the list stands for a curve: where the orbit rests on it, if it does */
} VtEquilibria;

/* `earlier` may be NULL; the equilibria of a nearby scenario make good starts. The list is empty for a model that is
 * not autonomous, and keeps those nearest to the start where there are too many. */
VtEquilibria *vt_equilibria_find(const VtSystem *system, const double *values, const VtEquilibria *earlier);
/* If it drops any, the rest are in order of distance. */
void vt_equilibria_keep_nearest(VtEquilibria *equilibria, const double *state, guint count);
/* Takes `equilibrium`. */
VtEquilibria *vt_equilibria_of_one(VtCycle *equilibrium);
void vt_equilibria_free(VtEquilibria *equilibria);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtEquilibria, vt_equilibria_free)

static inline const VtCycle *vt_equilibria_get(const VtEquilibria *equilibria, guint i)
{
    return equilibria->list->pdata[i];
}

/* The one with the most variables present and, among those, the smallest spectral radius; of equals, the last. NULL if
 * there is none. */
const VtCycle *vt_equilibria_default(const VtEquilibria *equilibria, const VtModel *model);

/* The one nearest to `state` with the same populations present, or NULL. */
const VtCycle *vt_equilibria_nearest(const VtEquilibria *equilibria, const VtModel *model, const double *state);

typedef enum {
    VT_COVERAGE_LIKELY,    /* many starts led to each cycle, so there is probably no other */
    VT_COVERAGE_DOUBTFUL,  /* some may be missing */
    VT_COVERAGE_CONTINUUM, /* one of the list stands for infinitely many */
} VtCoverage;

/* The VtCycle of least period `period` that a search from many starts finds, stable or not. */
GPtrArray *vt_cycles_find(const VtSystem *system, const double *values, guint period, VtCoverage *coverage);
