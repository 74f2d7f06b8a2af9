/* Many runs of a model that draws random numbers, summarised at each generation. */
#pragma once

#include "base/pool.h"
#include "engine/ending.h"
#include "engine/system.h"

/* Runs times generations. */
#define VT_LIMIT_ENSEMBLE_WORK 200000000

enum { VT_QUANTILE_5, VT_QUANTILE_25, VT_MEDIAN, VT_QUANTILE_75, VT_QUANTILE_95, VT_QUANTILES };

/* One column of the orbit at one generation. The mean and the quantiles are over the runs in which it is defined, and
 * NaN if there is none; the shares are of all runs. */
typedef struct {
    double mean, quantiles[VT_QUANTILES];
    double at_zero, at_one;
} VtSummary;

typedef struct {
    guint replicates;
    guint n_rows, width;  /* as in an orbit; the rows end with the last run */
    VtSummary *summaries; /* by rows */
    guint *stopped;       /* for each row, how many runs have ended before it */
    VtEnding ending;      /* the earliest */
} VtEnsemble;

/* Run i is vt_orbit_sample() with the stream vt_random_mix(seed, i). NULL if it was cancelled. */
VtEnsemble *vt_ensemble_new(const VtSystem *system, const double *values, guint32 seed, guint replicates, guint steps,
                            VtProgress *progress);
void vt_ensemble_free(VtEnsemble *ensemble);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtEnsemble, vt_ensemble_free)

static inline const VtSummary *vt_ensemble_at(const VtEnsemble *ensemble, guint row, guint column)
{
    return &ensemble->summaries[(gsize)row * ensemble->width + column];
}
