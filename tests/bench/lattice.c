/* Times Nicholson–Bailey on a 256 × 256 grid, on one thread. lattice.py runs this, and reads what it prints. */
#include "support/support.h"

enum { SIDE = 256, CHECKED = 60, SETTLED = 400, BATCHES = 200, STEPS = 10, FRAMES = 100 };

static double time_frames(VtScenario *scenario)
{
    vt_views_set_spatial(scenario, TRUE);
    scenario->steps = SETTLED + FRAMES;
    g_autoptr(VtStudy) study = vt_study_new_refined(scenario);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 780, 480);
    cairo_t *cr = cairo_create(image);
    gint64 began = g_get_monotonic_time();
    for (guint row = SETTLED; row < SETTLED + FRAMES; row++)
        vt_sheet_draw(cr, 780, 480, &(VtSheet){scenario, study, 1, 1, vt_theme_find("light"), FALSE, {row, -1}});
    double each = (double)(g_get_monotonic_time() - began) / FRAMES;
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return each;
}

int main(void)
{
    vt_pool_limit_threads(1);
    g_autoptr(VtScenario) scenario = scenario_of("nicholson-bailey", NULL);
    scenario->space = (VtSpace){SIDE, SIDE, VT_EDGES_ABSORBING, VT_FILL_CENTRE, {1, 0.89}};
    VtLandscape landscape = vt_scenario_landscape(scenario);
    g_autoptr(VtLattice) lattice = vt_lattice_new(&landscape);
    double checked = NAN, best = INFINITY;
    while (lattice->row < SETTLED && vt_lattice_step(lattice))
        checked = lattice->row == CHECKED ? lattice->spreads[0].mean : checked;
    for (guint batch = 0; batch < BATCHES; batch++) {
        gint64 began = g_get_monotonic_time();
        for (guint i = 0; i < STEPS; i++)
            if (!vt_lattice_step(lattice))
                return 1;
        best = fmin(best, (double)(g_get_monotonic_time() - began) / STEPS);
    }
    g_print("%g %.17g %g\n", best, checked, time_frames(scenario));
    return 0;
}
