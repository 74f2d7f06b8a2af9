#include "engine/ensemble.h"

#include "engine/stepper.h"
#include "model/graph/random.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The runs advance together through a stretch of generations, which is summarised and then forgotten. */
enum { STRETCH_VALUES = 1 << 19, RUNS_PER_TILE = 256, VALUES_PER_TILE = 1 << 15 };

typedef struct {
    VtEnsemble *ensemble;
    VtStepper *runs;
    guint first, count; /* the rows of the stretch */
    double *samples;    /* for each of its rows and each column, one value from each run */
    guint samples_per_tile;
} Stretch;

static void advance_runs(guint tile, gpointer data)
{
    const Stretch *stretch = data;
    guint replicates = stretch->ensemble->replicates, width = stretch->ensemble->width;
    for (guint run = tile * RUNS_PER_TILE; run < MIN((tile + 1) * RUNS_PER_TILE, replicates); run++) {
        VtStepper *stepper = &stretch->runs[run];
        double *value = stretch->samples + run;
        for (guint row = 0, size = stepper->system->size; row < stretch->count; row++) {
            gboolean good = vt_stepper_next(stepper);
            for (guint i = 0; i < width; i++, value += replicates)
                *value = !good ? NAN : i < size ? stepper->state[i] : stepper->derived[i - size];
        }
    }
}

/* Reorders `sample`. A quantile is one of its values, so that a count stays whole. */
static VtSummary summarise(double *sample, guint replicates)
{
    static const double levels[VT_QUANTILES] = {0.05, 0.25, 0.5, 0.75, 0.95};
    guint count = 0, zeros = 0, ones = 0;
    for (guint i = 0; i < replicates; i++) {
        zeros += sample[i] == 0;
        ones += sample[i] == 1;
        sample[count] = sample[i];
        count += isfinite(sample[i]) ? 1 : 0;
    }
    VtSummary summary = {.mean = count ? gsl_stats_mean(sample, 1, count) : NAN,
                         .at_zero = (double)zeros / replicates,
                         .at_one = (double)ones / replicates};
    for (guint i = 0, done = 0; i < VT_QUANTILES; i++) {
        guint rank = count ? (guint)lround(levels[i] * (count - 1)) : 0;
        summary.quantiles[i] = count ? gsl_stats_select(sample + done, 1, count - done, rank - done) : NAN;
        done = rank;
    }
    return summary;
}

static void summarise_samples(guint tile, gpointer data)
{
    const Stretch *stretch = data;
    VtEnsemble *ensemble = stretch->ensemble;
    guint end = MIN((tile + 1) * stretch->samples_per_tile, stretch->count * ensemble->width);
    for (guint i = tile * stretch->samples_per_tile; i < end; i++)
        ensemble->summaries[(gsize)stretch->first * ensemble->width + i] =
            summarise(stretch->samples + (gsize)i * ensemble->replicates, ensemble->replicates);
}

static void count_endings(VtEnsemble *ensemble, const VtStepper *runs, guint steps)
{
    for (guint run = 0; run < ensemble->replicates; run++) {
        const VtEnding *ending = &runs[run].ending;
        ensemble->n_rows = MAX(ensemble->n_rows, runs[run].rows);
        if (!ending->kind)
            continue;
        ensemble->stopped[runs[run].rows]++;
        if (!ensemble->ending.kind || ending->generation < ensemble->ending.generation)
            ensemble->ending = *ending;
    }
    for (guint row = 1; row <= steps; row++)
        ensemble->stopped[row] += ensemble->stopped[row - 1];
}

VtEnsemble *vt_ensemble_new(const VtSystem *system, const double *values, guint32 seed, guint replicates, guint steps,
                            VtProgress *progress)
{
    guint width = system->size + system->model->n_derived;
    guint length = CLAMP(STRETCH_VALUES / replicates / width, 1, steps + 1);
    g_autoptr(VtEnsemble) ensemble = g_new(VtEnsemble, 1);
    *ensemble = (VtEnsemble){.replicates = replicates,
                             .n_rows = 0,
                             .width = width,
                             .summaries = g_new(VtSummary, ((gsize)steps + 1) * width),
                             .stopped = g_new0(guint, steps + 1)};
    g_autofree VtStepper *runs = g_new(VtStepper, replicates);
    g_autofree double *samples = g_new(double, (gsize)length *width *replicates);
    for (guint run = 0; run < replicates; run++)
        vt_stepper_init_random(&runs[run], system, values, vt_random_mix(seed, run));

    Stretch stretch = {.ensemble = ensemble,
                       .runs = runs,
                       .first = 0,
                       .count = 0,
                       .samples = samples,
                       .samples_per_tile = VALUES_PER_TILE / replicates + 1};
    for (; stretch.first <= steps && !vt_progress_is_cancelled(progress); stretch.first += length) {
        stretch.count = MIN(length, steps + 1 - stretch.first);
        if (vt_pool_run((replicates - 1) / RUNS_PER_TILE + 1, advance_runs, &stretch, progress))
            vt_pool_run((stretch.count * width - 1) / stretch.samples_per_tile + 1, summarise_samples, &stretch,
                        progress);
    }
    count_endings(ensemble, runs, steps);
    for (guint run = 0; run < replicates; run++)
        vt_stepper_clear(&runs[run]);
    return vt_progress_is_cancelled(progress) ? NULL : g_steal_pointer(&ensemble);
}

void vt_ensemble_free(VtEnsemble *ensemble)
{
    g_free(ensemble->summaries);
    g_free(ensemble->stopped);
    g_free(ensemble);
}
