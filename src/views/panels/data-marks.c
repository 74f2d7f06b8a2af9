#include "views/panels/data-marks.h"

#include "analysis/fit/misfit.h"
#include "views/panels/common.h"

/* The height of a line that a frame keeps free, in units of the font. */
static const double KEY_PITCH = 1.35;

void vt_data_marks_include(const VtScene *scene, guint variable, VtScale *scale)
{
    const VtData *data = scene->scenario->data;
    for (guint row = 0; data && row < data->rows; row++) {
        vt_scale_include(scale, vt_data_count(data, row, variable));
        if (data->pairs)
            vt_scale_include(scale, vt_data_later(data, row, variable, 1));
    }
}

void vt_data_marks_mark(VtPlot *plot, VtColour colour, const char *markup)
{
    guint count = plot->path->len;
    vt_path_mark(plot, (VtMarker){VT_SHAPE_CROSS, count <= 150 ? 4.6 : count <= 2000 ? 3 : 1.5, colour}, 0);
    if (!markup || count == 0)
        return;
    VtLabel *label = vt_label_add(plot, VT_LABEL_NEEDED, markup, colour);
    vt_label_set_marker(label, VT_SHAPE_CROSS);
    /* Among the counts, its cross would pass for one of them. */
    vt_label_offer_corners(plot, label);
}

char *vt_data_marks_error(const VtScene *scene, gboolean orbit)
{
    const VtScenario *scenario = scene->scenario;
    gboolean linear = scenario->plan.linear;
    g_autoptr(GArray) residuals =
        scenario->data ? vt_misfit(scenario->system, scenario->values, scenario->data, orbit, linear) : NULL;
    if (!residuals || residuals->len == 0)
        return NULL;
    double total = vt_misfit_total(residuals);
    if (isnan(total))
        return g_strdup(linear ? _("No error to show: the model does not reach every count.")
                               : _("No error to show: it needs counts and predictions above zero."));
    const char *format = orbit && !scenario->data->pairs
                             ? linear ? _("Squared errors of the trajectory: \\b{%s}")
                                      : _("Squared errors of the trajectory, in logarithms: \\b{%s}")
                         : linear ? _("Squared errors of single steps: \\b{%s}")
                                  : _("Squared errors of single steps, in logarithms: \\b{%s}");
    return g_strdup_printf(format, vt_format(total, 4).text);
}

double vt_data_marks_size(const VtPlot *plot, const char *markup)
{
    return vt_text_fit(markup, plot->font, plot->font / 3, plot->bounds.width - 2 * plot->font);
}

void vt_data_marks_write(VtPlot *plot, guint lines, double line, double height, const char *markup, VtColour colour)
{
    double pitch = KEY_PITCH * plot->font, left = plot->bounds.x + plot->font,
           room = plot->bounds.width - 2 * plot->font;
    double size = vt_data_marks_size(plot, markup), width = vt_text_measure((VtText){markup, size}).width;
    VtXY at = {lines > 1 ? left : CLAMP(left + room - width, left, plot->axes.area.x),
               plot->axes.area.y - 0.45 * plot->font - (lines - line - height / 2) * pitch};
    vt_text_draw(plot->cr, (VtText){markup, size}, at, (VtXY){0, 0.5}, 0, colour);
}

void vt_data_marks_draw_error(const VtScene *scene, VtPlot *plot, gboolean orbit)
{
    g_autofree char *markup = vt_data_marks_error(scene, orbit);
    if (markup)
        vt_data_marks_write(plot, 1, 0, 1, markup, plot->theme->text);
}

static void trace_ellipse(VtPlot *plot, const VtFit *fit, guint x, guint y, VtXY centre)
{
    enum { POINTS = 72 };
    VtXY size = {vt_fit_standard_error(fit, x), vt_fit_standard_error(fit, y)};
    double correlation = fit->covariance[x * fit->count + y] / size.x / size.y, reach = vt_fit_reach(fit, 2),
           lag = acos(CLAMP(correlation, -1, 1));
    for (guint i = 0; i <= POINTS && isfinite(lag * reach * size.x * size.y); i++)
        vt_path_add(plot, centre.x + reach * size.x * cos(2 * G_PI * i / POINTS),
                    centre.y + reach * size.y * cos(2 * G_PI * i / POINTS - lag));
}

void vt_data_marks_draw_estimate(const VtScene *scene, VtPlot *plot, int x, int y)
{
    const VtFit *fit = scene->scenario->fit;
    int across = fit ? vt_fit_find(fit, (guint)x) : -1, up = fit && y >= 0 ? vt_fit_find(fit, (guint)y) : -1;
    if (across < 0 && up < 0)
        return;
    VtXY centre = {fit->values[x], y < 0 ? 0.2 : fit->values[y]};
    VtColour colour = plot->theme->text;
    vt_path_begin(plot);
    if (across >= 0 && up >= 0) {
        trace_ellipse(plot, fit, (guint)across, (guint)up, centre);
        vt_path_fill(plot, vt_colour_fade(colour, 0.16));
    } else {
        double reach = vt_fit_reach(fit, 1) * vt_fit_standard_error(fit, (guint)MAX(across, up));
        for (int side = -1; side <= 1 && isfinite(reach); side += 2)
            vt_path_add(plot, centre.x + (up < 0) * side * reach, centre.y + (up >= 0) * side * reach);
    }
    gboolean bounded = plot->path->len > 0;
    vt_path_stroke(plot, (VtPen){colour, across >= 0 && up >= 0 ? 1.4 : 3, VT_SOLID});
    VtXY at = vt_axes_to_pixel(&plot->axes, centre);
    vt_plot_mark(plot, at, (VtMarker){VT_SHAPE_CROSS, 3.5, colour});
    if (!vt_rect_contains(plot->axes.area, at))
        return;
    /* xgettext:no-c-format */
    VtLabel *label = vt_label_add(plot, VT_LABEL_NEEDED, bounded ? _("estimate, 95% region") : _("estimate"), colour);
    vt_label_offer_around(plot, label, at);
    vt_label_offer_along(plot, label, 0.25, FALSE);
}

const char *vt_data_marks_invitation(void)
{
    return _(
        "There are no data yet. Under “Data” in the sidebar, open, paste or type your counts, or choose a sample.");
}

void vt_data_marks_frame_message(VtFrame *frame)
{
    frame->x = frame->y = (VtScale){0, 1, VT_SCALE_HIDDEN};
    frame->bare = TRUE;
}

void vt_data_marks_draw_message(VtPlot *plot, const char *message)
{
    VtRect area = plot->axes.area;
    g_autofree char *markup = vt_formula_escape(message);
    vt_text_draw(plot->cr, (VtText){markup, 1.1 * plot->font, fmin(0.85 * area.width, 30 * plot->font)},
                 (VtXY){area.x + area.width / 2, area.y + area.height / 2}, (VtXY){0.5, 0.5}, 0, plot->theme->muted);
}
