#include "export/thumbnail.h"

#include "views/panels/common.h"

enum { MOST_JOINED = 100 };

static void draw_map(VtPlot *plot, const VtScenario *scenario, const VtOrbit *orbit)
{
    VtScale range = plot->axes.x;
    vt_plot_segment(plot, (VtXY){range.low, range.low}, (VtXY){range.high, range.high},
                    (VtPen){plot->theme->faint, 1.5, VT_SOLID});
    vt_trace_web(plot, orbit, 0, orbit->n_rows, 1);
    vt_path_stroke(plot, (VtPen){plot->theme->series[1], 1.2, VT_SOLID});
    vt_trace_map(plot, scenario->system, scenario->values, 1);
    vt_path_stroke(plot, (VtPen){plot->theme->series[0], 2.6, VT_SOLID});
}

static void draw_orbit(VtPlot *plot, const VtOrbit *orbit)
{
    vt_path_begin(plot);
    for (guint row = 0; row < orbit->n_rows; row++)
        vt_path_add(plot, vt_orbit_row(orbit, row)[0], vt_orbit_row(orbit, row)[1]);
    if (orbit->n_rows <= MOST_JOINED + 1)
        vt_path_stroke(plot, (VtPen){plot->theme->faint, 1, VT_SOLID});
    vt_path_mark(plot, (VtMarker){VT_SHAPE_CIRCLE, orbit->n_rows <= MOST_JOINED + 1 ? 2 : 1, 0}, orbit->n_rows);
}

void vt_thumbnail_draw(cairo_t *cr, double width, double height, VtModel *model, const VtTheme *theme)
{
    g_autoptr(VtScenario) scenario = vt_scenario_new(model);
    g_autoptr(VtOrbit) orbit = vt_orbit_new(scenario->system, scenario->values, scenario->steps);
    gboolean single = model->n_slots == 1;
    VtFrame frame = {.x = vt_scale_empty(VT_SCALE_HIDDEN), .y = vt_scale_empty(VT_SCALE_HIDDEN), .bare = TRUE};
    for (guint row = 0; row < orbit->n_rows; row++) {
        vt_scale_include(&frame.x, vt_orbit_row(orbit, row)[0]);
        vt_scale_include(&frame.y, vt_orbit_row(orbit, row)[!single]);
    }
    if (single) {
        vt_scale_include(&frame.x, 0);
        vt_scale_round(&frame.x, 0, 0.3);
        frame.y = frame.x;
    }
    VtPlot plot;
    vt_plot_begin(&plot, cr, theme, vt_rect_grow((VtRect){0, 0, width, height}, -4), &frame, NULL);
    if (single)
        draw_map(&plot, scenario, orbit);
    else
        draw_orbit(&plot, orbit);
    vt_plot_end(&plot);
}
