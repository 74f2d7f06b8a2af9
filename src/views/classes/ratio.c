/* Each generation divided by the one before, closing on the growth rate. */
#include "model/linearity.h"
#include "views/panels/common.h"

static const char *title(const VtModel *model)
{
    return _("Ratio of generations");
}

static VtXY place(const VtScene *scene, const double *state, int row)
{
    VtStudy *study = scene->study;
    guint column = vt_scene_column(scene, "show");
    if (row < 0 || (guint)row + 1 >= study->orbit->n_rows)
        return (VtXY){NAN, NAN};
    gsize at = (gsize)row * study->orbit->width + column, next = at + study->orbit->width;
    gboolean extended = study->logarithms && isfinite(study->logarithms[at]) &&
                        !(isnormal(study->orbit->values[at]) && isnormal(study->orbit->values[next]));
    return (VtXY){scene->model->first_generation + row, extended
                                                            ? pow(10, study->logarithms[next] - study->logarithms[at])
                                                            : study->orbit->values[next] / study->orbit->values[at]};
}

static void frame(const VtScene *scene, VtFrame *frame)
{
    const VtLinear *linear = scene->study->linear;
    double limit = linear && linear->growth_rate > 0 ? 8 * linear->growth_rate : INFINITY;
    vt_frame_generations(scene, frame);
    frame->y = vt_scale_empty(VT_SCALE_LINEAR);
    vt_scale_include(&frame->y, linear ? linear->growth_rate : NAN);
    for (guint row = 0; row < scene->study->orbit->n_rows; row++) {
        double ratio = place(scene, NULL, (int)row).y;
        vt_scale_include(&frame->y, fabs(ratio) < limit ? ratio : NAN);
    }
    double least = 0.02 * fmax(fabs(frame->y.high), 1e-9);
    frame->y = (VtScale){frame->y.low - (frame->y.low == 0 ? 0 : least), frame->y.high + least, VT_SCALE_LINEAR};
    vt_scale_round(&frame->y, 0.08, 0.1);
    g_autofree char *name = vt_words_column_title(scene->model, vt_scene_column(scene, "show"));
    frame->y_title = g_strdup_printf(_("%s: next ÷ present"), name);
}

static void draw(const VtScene *scene, VtPlot *plot)
{
    const VtLinear *linear = scene->study->linear;
    vt_path_begin(plot);
    for (guint row = 0; row + 1 < vt_scene_rows(scene, scene->study->orbit); row++)
        vt_path_add_pixel(plot, vt_axes_to_pixel(&plot->axes, place(scene, NULL, (int)row)));
    vt_path_stroke(plot, (VtPen){vt_colour_fade(plot->theme->series[0], 0.55), 1.3, VT_SOLID});
    vt_path_mark(plot, (VtMarker){VT_SHAPE_CIRCLE, vt_dot_radius(scene->study->orbit->n_rows), plot->theme->series[0]},
                 0);
    if (linear) {
        g_autofree char *text = g_strdup_printf(_("growth rate %s"), vt_format(linear->growth_rate, 5).text);
        vt_plot_level(plot, linear->growth_rate, (VtPen){plot->theme->series[1], 1.6, VT_DASHED});
        vt_label_offer_along(plot, vt_label_add(plot, VT_LABEL_NEEDED, text, plot->theme->series[1]), 0.8, FALSE);
    }
    vt_draw_ring(plot, place(scene, NULL, vt_scene_ringed_row(scene)));
}

static void probe(const VtScene *scene, const VtAxes *axes, VtProbe *probe)
{
    vt_probe_states(scene, axes, place, probe);
    g_autofree char *row = probe->markup;
    probe->markup =
        row ? g_strdup_printf(_("%s\nRatio %s"), row, vt_format(place(scene, NULL, probe->row).y, 8).text) : NULL;
}

static char *describe(const VtScene *scene)
{
    return vt_describe_fate(scene, _("Each generation divided by the one before."));
}

const VtView vt_view_ratio = {.id = "ratio",
                              .title = title,
                              .applies = vt_model_is_linear,
                              .options = vt_options_add_linear_quantity,
                              .frame = frame,
                              .draw = draw,
                              .probe = probe,
                              .describe = describe};
