/* Genotype frequencies as a point of a triangle: across is the frequency of A, and up that of heterozygotes. */
#include "base/number.h"
#include "scenario/shares.h"
#include "views/panels/common.h"

enum { PARABOLA_POINTS = 80 };

static const char *title(const VtModel *model)
{
    return _("De Finetti triangle");
}

static void frame(const VtScene *scene, VtFrame *frame)
{
    frame->x = (VtScale){-0.12, 1.12, VT_SCALE_LINEAR};
    frame->y = (VtScale){-0.06, 1.1, VT_SCALE_LINEAR};
    frame->x_title = g_strdup(_("Frequency $p$ of the allele A"));
    frame->y_title = g_strdup(_("Frequency of Aa"));
}

static VtXY place(const VtScene *scene, const double *state, int row)
{
    const int *slots = scene->model->genotypes;
    double total = state[slots[0]] + state[slots[1]] + state[slots[2]];
    return (VtXY){(state[slots[0]] + state[slots[1]] / 2) / total, state[slots[1]] / total};
}

static gboolean handle(const VtScene *scene, const VtAxes *axes, VtXY *at)
{
    double start[VT_LIMIT_STATE];
    vt_system_first_state(scene->scenario->system, scene->scenario->values, start);
    *at = place(scene, start, 0);
    return TRUE;
}

static void drag(const VtScene *scene, VtXY to, VtXY grain, VtScenario *draft)
{
    double p = CLAMP(to.x, 0, 1), mixed = vt_number_snap(CLAMP(to.y, 0, 2 * fmin(p, 1 - p)), 0.01);
    double first = vt_number_snap(CLAMP(p - mixed / 2, 0, 1 - mixed), 0.005),
           shares[3] = {first, mixed, fmax(vt_number_snap(1 - mixed - first, 0.005), 0)};
    for (guint i = 0; i < 3; i++)
        vt_scenario_set_value(draft, vt_genotype_slider(draft->model, i), shares[i]);
}

static void draw_triangle(VtPlot *plot)
{
    static const VtXY corners[] = {{1, 0}, {0.5, 1}, {0, 0}, {1, 0}};
    static const char *const names[] = {"AA", "Aa", "aa"};
    vt_path_begin(plot);
    for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
        vt_path_add(plot, corners[i].x, corners[i].y);
    vt_path_fill(plot, vt_colour_fade(plot->theme->stable_light, 0.6));
    vt_path_stroke(plot, (VtPen){plot->theme->muted, 1.4, VT_SOLID});
    for (guint i = 0; i < 3; i++)
        vt_label_offer_around(plot, vt_label_add(plot, VT_LABEL_NEEDED, names[i], plot->theme->text),
                              vt_axes_to_pixel(&plot->axes, corners[i]));
    vt_path_begin(plot);
    for (guint i = 0; i <= PARABOLA_POINTS; i++) {
        double p = (double)i / PARABOLA_POINTS;
        vt_path_add(plot, p, 2 * p * (1 - p));
    }
    vt_path_stroke(plot, (VtPen){plot->theme->series[2], 2.8, VT_SOLID});
    vt_label_offer_along(plot, vt_label_add(plot, VT_LABEL_ON_FILL, _("Hardy–Weinberg"), plot->theme->series[2]), 0.3,
                         TRUE);
}

static void draw(const VtScene *scene, VtPlot *plot)
{
    const VtOrbit *orbit = scene->study->orbit;
    VtColour colour = plot->theme->series[1];
    draw_triangle(plot);
    vt_path_begin(plot);
    for (guint row = 0; row < vt_scene_rows(scene, orbit); row++)
        vt_path_add_pixel(plot, vt_axes_to_pixel(&plot->axes, place(scene, vt_orbit_row(orbit, row), (int)row)));
    vt_path_stroke(plot, (VtPen){colour, 2, VT_SOLID});
    const VtXY *points = (const VtXY *)(gpointer)plot->path->data;
    if (plot->path->len > 1 && vt_xy_distance(points[0], points[1]) > 24 * plot->weight)
        vt_plot_mark_toward(plot, vt_xy_between(points[0], points[1], 0.6), points[1],
                            (VtMarker){VT_SHAPE_HEAD, 7, colour});
    vt_path_mark(plot, (VtMarker){VT_SHAPE_CIRCLE, 5, colour}, 0);
    VtXY start;
    handle(scene, &plot->axes, &start);
    vt_draw_start(scene, plot, start);
    int ringed = vt_scene_ringed_row(scene);
    if (ringed >= 0)
        vt_draw_ring(plot, place(scene, vt_orbit_row(orbit, (guint)ringed), ringed));
    vt_draw_ending(scene, plot);
}

static void probe(const VtScene *scene, const VtAxes *axes, VtProbe *probe)
{
    vt_probe_states(scene, axes, place, probe);
}

static char *describe(const VtScene *scene)
{
    return vt_describe_fate(scene, _("The three genotypes as a point of a triangle. The arrow keys move the start."));
}

const VtView vt_view_de_finetti = {.id = "de-finetti",
                                   .title = title,
                                   .gradual = TRUE,
                                   .applies = vt_model_has_genotypes,
                                   .frame = frame,
                                   .draw = draw,
                                   .handle = handle,
                                   .drag = drag,
                                   .probe = probe,
                                   .describe = describe};
