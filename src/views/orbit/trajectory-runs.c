#include "views/orbit/trajectory-runs.h"

#include "figure/picture.h"
#include "views/panels/common.h"

static const double BAND_OPACITY = 0.13;
/* Beyond this many generations in the panel, further runs would only hide the first. */
enum { MOST_SAMPLED_ROWS = 400 };

static double to_axis(VtScaleKind kind, double value)
{
    return kind == VT_SCALE_LINEAR ? value : log10(value);
}

void vt_runs_include(const VtScene *scene, guint column, VtScale *scale)
{
    const VtEnsemble *ensemble = scene->study->ensemble;
    for (guint row = 0; ensemble && row < ensemble->n_rows; row++) {
        const double *quantiles = vt_ensemble_at(ensemble, row, column)->quantiles;
        vt_scale_include(scale, to_axis(scale->kind, quantiles[VT_QUANTILE_5]));
        vt_scale_include(scale, to_axis(scale->kind, quantiles[VT_QUANTILE_95]));
    }
}

/* Each side of a band is taken at most once in a pixel, at its widest there. */
static void trace_side(const VtScene *scene, VtPlot *plot, guint column, guint quantile, guint rows)
{
    const VtAxes *axes = &plot->axes;
    guint stride = (guint)CLAMP((axes->x.high - axes->x.low) / axes->area.width, 1, rows);
    guint count = (rows - 1) / stride + 1;
    gboolean upper = quantile > VT_MEDIAN;
    for (guint i = 0; i < count; i++) {
        guint first = (upper ? i : count - 1 - i) * stride;
        double value = NAN;
        for (guint row = first; row < MIN(first + stride, rows); row++)
            value =
                (upper ? fmax : fmin)(value, vt_ensemble_at(scene->study->ensemble, row, column)->quantiles[quantile]);
        if (!isnan(value))
            vt_path_add(plot, scene->model->first_generation + (double)first,
                        fmax(to_axis(axes->y.kind, value), axes->y.low));
    }
}

void vt_runs_draw(const VtScene *scene, VtPlot *plot, guint column, VtColour colour, gboolean with_samples)
{
    VtStudy *study = scene->study;
    guint rows = study->ensemble ? (guint)MIN(scene->cursor.shown + 1, study->ensemble->n_rows) : 0;
    double origin = scene->model->first_generation;
    if (rows == 0)
        return;
    for (guint low = VT_QUANTILE_5; low < VT_MEDIAN; low++) {
        vt_path_begin(plot);
        trace_side(scene, plot, column, VT_QUANTILE_95 - low, rows);
        trace_side(scene, plot, column, low, rows);
        vt_path_fill(plot, vt_colour_fade(colour, BAND_OPACITY));
    }
    if (plot->axes.x.high - plot->axes.x.low > plot->axes.area.width * 2)
        return;
    for (guint i = 0; with_samples && plot->axes.x.high - plot->axes.x.low < MOST_SAMPLED_ROWS && i < study->runs->len;
         i++) {
        const VtRun *run = vt_study_run(study, i);
        if (run->role != VT_RUN_SAMPLE)
            continue;
        vt_path_begin(plot);
        for (guint row = 0; row < vt_scene_rows(scene, run->orbit); row++)
            vt_path_add(plot, origin + row, to_axis(plot->axes.y.kind, vt_orbit_row(run->orbit, row)[column]));
        vt_path_stroke(plot, (VtPen){vt_colour_fade(colour, 0.35), 0.9, VT_SOLID});
    }
    vt_path_begin(plot);
    for (guint row = 0; row < rows; row++)
        vt_path_add(plot, origin + row, to_axis(plot->axes.y.kind, vt_ensemble_at(study->ensemble, row, column)->mean));
    vt_path_stroke(plot, (VtPen){plot->theme->text, 1.6, VT_SOLID});
}

void vt_runs_draw_key(const VtScene *scene, VtPlot *plot, VtColour colour)
{
    if (!scene->study->ensemble)
        return;
    guint count = scene->study->ensemble->replicates;
    g_autofree char *most = g_strdup_printf(ngettext("90%% of %u run", "90%% of %u runs", count), count);
    const VtKeyEntry entries[] = {
        {most, vt_colour_mix(plot->theme->ground, colour, BAND_OPACITY)},
        {_("half of them"), vt_colour_mix(plot->theme->ground, colour, BAND_OPACITY * (2 - BAND_OPACITY))},
        {_("mean"), plot->theme->text}};
    vt_plot_key(plot, 1, entries, G_N_ELEMENTS(entries));
}
