#include "views/parameters/plane.h"

#include "views/panels/common.h"

static guint count_axis_sliders(const VtModel *model)
{
    return model->n_parameters ? model->n_parameters : 1;
}

void vt_parameter_plane_options(const VtModel *model, GPtrArray *options)
{
    guint count = count_axis_sliders(model);
    vt_options_add_sliders(options, "x", _("Horizontal axis"), model, 0, count);
    if (count > 1)
        vt_options_add_sliders(options, "y", _("Vertical axis"), model, 0, count)->fallback = 1;
}

void vt_parameter_plane_sliders(const VtScene *scene, int *x, int *y)
{
    *x = (int)vt_scene_option(scene, "x");
    *y = vt_options_find(scene->options, "y") ? (int)vt_scene_option(scene, "y") : -1;
    if (*y == *x)
        *y = *x == 0;
}

void vt_parameter_plane_frame(const VtScene *scene, VtFrame *frame)
{
    int x, y;
    vt_parameter_plane_sliders(scene, &x, &y);
    frame->x = vt_scene_slider_range(scene, (guint)x);
    frame->x_title = vt_words_slider_title(scene->model, (guint)x);
    frame->y = y < 0 ? (VtScale){-0.45, 1.45, VT_SCALE_HIDDEN} : vt_scene_slider_range(scene, (guint)y);
    frame->y_title = y < 0 ? NULL : vt_words_slider_title(scene->model, (guint)y);
}

void vt_parameter_plane_request(const VtScene *scene, const VtAxes *axes, VtRequest *request)
{
    int x, y;
    vt_parameter_plane_sliders(scene, &x, &y);
    request->x = (VtAxis){x, axes->x.low, axes->x.high};
    request->y = y < 0 ? VT_NO_AXIS : (VtAxis){y, axes->y.low, axes->y.high};
    request->uses_pick = TRUE;
}

VtRegion *vt_parameter_plane_region(const VtRequest *request, gboolean fine, VtProgress *progress)
{
    VtPlane plane = vt_request_plane(request);
    g_autofree double *picked = vt_request_pick(request);
    guint size = plane.system->size, columns = (fine ? 256U : 64U) / (size <= 4 ? 1U : size <= 20 ? 2U : 8U);
    return vt_region_new(&plane, picked, plane.y.slider < 0 ? 4 * columns : columns, columns * 3 / 4, progress);
}

gboolean vt_parameter_plane_handle(const VtScene *scene, const VtAxes *axes, VtXY *at)
{
    int x, y;
    vt_parameter_plane_sliders(scene, &x, &y);
    *at = (VtXY){scene->scenario->values[x], y < 0 ? 0.2 : scene->scenario->values[y]};
    return TRUE;
}

void vt_parameter_plane_drag(const VtScene *scene, VtXY to, VtXY grain, VtScenario *draft)
{
    int x, y;
    vt_parameter_plane_sliders(scene, &x, &y);
    if (y >= 0)
        vt_drag_slider(scene, draft, (guint)y, to.y, grain.y);
    vt_drag_slider(scene, draft, (guint)x, to.x, grain.x);
}

void vt_parameter_plane_draw_handle(const VtScene *scene, VtPlot *plot)
{
    VtXY at;
    vt_parameter_plane_handle(scene, &plot->axes, &at);
    at = vt_axes_to_pixel(&plot->axes, at);
    vt_plot_mark(plot, at, (VtMarker){VT_SHAPE_CIRCLE, 11.5, vt_colour_fade(plot->theme->ground, 0.65)});
    vt_plot_handle(plot, at, scene->handle_active);
}

char *vt_parameter_plane_read(const VtScene *scene, const VtAxes *axes, VtXY data, const char *what)
{
    int x, y;
    vt_parameter_plane_sliders(scene, &x, &y);
    const VtSlider *sliders = scene->model->sliders;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "$%s=$%s", sliders[x].notation, vt_scale_read(&axes->x, data.x).text);
    if (y >= 0)
        g_string_append_printf(text, "%s$%s=$%s", vt_format_separator(), sliders[y].notation,
                               vt_scale_read(&axes->y, data.y).text);
    if (what)
        g_string_append_printf(text, "\n%s", what);
    return g_string_free(text, FALSE);
}

void vt_trace_border(VtPlot *plot, const GArray *outline, VtBorder border)
{
    const VtOutlinePoint *points = (const VtOutlinePoint *)(gpointer)outline->data;
    vt_path_begin(plot);
    for (guint i = 0, first = 0; i < outline->len; i++) {
        const VtOutlinePoint *next = &points[points[i].last ? first : i + 1], *before = &points[i > first ? i - 1 : i];
        /* A curve runs on to the first point of the next one, so that they meet. */
        gboolean joins = before->border == border && points[i].border != VT_BORDER_FRAME;
        if (points[i].border == border || joins)
            vt_path_add(plot, points[i].point.x, points[i].point.y);
        if (points[i].border == border && points[i].last && next->border == border)
            vt_path_add(plot, next->point.x, next->point.y);
        if (points[i].border != border || points[i].last)
            vt_path_break(plot);
        first = points[i].last ? i + 1 : first;
    }
}

void vt_draw_boundaries(VtPlot *plot, const VtRegion *region, gboolean over_picture)
{
    static const char *const names[] = {N_("Threshold, $λ=1$"), N_("Period doubling"), N_("Neimark–Sacker")};
    for (VtCrossing crossing = VT_CROSSING_PLUS_ONE; crossing <= VT_CROSSING_COMPLEX; crossing++) {
        VtColour colour = over_picture ? vt_theme_find("light")->text : vt_crossing_colour(plot->theme, crossing);
        vt_trace_border(plot, region->outlines[VT_ZONE_DIRECT], (VtBorder)crossing);
        vt_path_stroke(plot, (VtPen){colour, over_picture ? 1.6 : 3, VT_SOLID});
        if (over_picture)
            continue;
        VtLabel *label = vt_label_add(plot, VT_LABEL_ON_FILL, _(names[crossing]), colour);
        if (region->y.slider >= 0) {
            vt_label_offer_along(plot, label, 0.5, TRUE);
            continue;
        }
        /* On a strip, a boundary is short, and its name goes above or below it. */
        for (guint i = 0; i < plot->path->len; i++) {
            double x = g_array_index(plot->path, VtXY, i).x, half = vt_label_size(label).x / 2 + 1;
            VtRect area = plot->axes.area;
            for (int side = 1; side >= 0 && isfinite(x) && x >= area.x && x <= area.x + area.width; side--)
                vt_label_offer_at(label, (VtXY){CLAMP(x, area.x + half, area.x + area.width - half),
                                                vt_plot_pixel(plot, 0, side).y + (side ? -0.9 : 0.9) * plot->font});
        }
    }
}
