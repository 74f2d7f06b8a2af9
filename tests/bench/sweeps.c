/* Voltine's side of the sweep benchmark. Prints a name and a figure on each line. */
#include "analysis/long-run/diagram.h"
#include "support/support.h"
#include "views/panels/panel.h"

#include <gmodule.h>
#include <sys/resource.h>

enum { ORBITS = 2048, STEPS = 2000, REPEATS = 15 };

/* Seconds, at best, for one pass of a statement. */
#define TIME(seconds, repeats, statement)                                                                              \
    double seconds = INFINITY;                                                                                         \
    for (guint repeat = 0; repeat < (repeats); repeat++) {                                                             \
        gint64 began = g_get_monotonic_time();                                                                         \
        statement;                                                                                                     \
        (seconds) = fmin(seconds, (double)(g_get_monotonic_time() - began) / G_TIME_SPAN_SECOND);                      \
    }

static void sweep_block(guint block, gpointer plane)
{
    VtPoint points[VT_LANES];
    g_auto(VtSweep) sweep;
    vt_sweep_columns(plane, ORBITS, block * VT_LANES % ORBITS, VT_LANES, points);
    vt_sweep_init(&sweep, plane, ((const VtPlane *)plane)->system->guarded);
    vt_sweep_start(&sweep, points, VT_LANES);
    vt_sweep_advance(&sweep, VT_LANES, STEPS, NULL);
    g_assert_true(isfinite(vt_block_state(&sweep.block, 0)[0]));
}

static void time_sweeps(const char *model, double from, double to)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, "chaos");
    VtPlane plane = {scenario->system, scenario->values, {0, from, to}, VT_NO_AXIS};
    double rates[ORBITS], (*loop)(const double *, guint, guint), nanoseconds = 1e9 / ORBITS / STEPS;
    for (guint i = 0; i < ORBITS; i++)
        rates[i] = vt_axis_at(&plane.x, (i + 0.5) / ORBITS);
    g_autofree char *name = g_strconcat(model, "_", vt_kernel_default()->name, NULL);
    g_assert_true(g_module_symbol(g_module_open(NULL, 0), name, (gpointer *)&loop));

    vt_pool_limit_threads(1);
    TIME(by_hand, REPEATS, g_assert_true(isfinite(loop(rates, ORBITS, STEPS))));
    TIME(alone, REPEATS, vt_pool_run(ORBITS / VT_LANES, sweep_block, &plane, NULL));
    TIME(long_alone, REPEATS, vt_pool_run(8 * ORBITS / VT_LANES, sweep_block, &plane, NULL));
    vt_pool_limit_threads(2);
    TIME(long_paired, REPEATS, vt_pool_run(8 * ORBITS / VT_LANES, sweep_block, &plane, NULL));
    vt_pool_limit_threads(0);
    g_print("%s %g\n%s-hand %g\n%s-threads %g\n", model, alone * nanoseconds, model, by_hand * nanoseconds, model,
            long_alone / long_paired);
}

/* One pass of a view's own work, as the window would ask for it. */
static double time_pass(const char *model, const char *id, VtRequest wanted, guint pass, guint repeats)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, "chaos");
    VtRequest *request = vt_request_complete(&wanted, scenario);
    const VtWork *work = vt_view_find(id)->work;
    gboolean last;
    TIME(seconds, repeats, work->free_result(work->run(request, pass, &last, NULL)));
    vt_request_free(request);
    return seconds;
}

static void paint_diagram(const VtPlane *plane, guint steps, cairo_t *cr)
{
    VtColour palette[256];
    for (guint i = 0; i < G_N_ELEMENTS(palette); i++)
        palette[i] = 0x10305000 | i;
    g_autofree guint8 *shades = vt_diagram_shades(plane, (VtDiagramPlan){1600, steps, steps}, 0, 0, 55, 900, NULL);
    VtPlot plot;
    vt_colour_use(cr, 0xFFFFFFFF);
    cairo_paint(cr);
    vt_plot_begin(&plot, cr, vt_theme_find("light"), (VtRect){0, 0, 1720, 1000}, &(VtFrame){{2.7, 4}, {0, 55}}, NULL);
    vt_plot_picture(&plot, &(VtPicture){1600, 900, shades, {2.7, 55}, {4, 0}}, palette);
    vt_plot_end(&plot);
}

static long peak_kilobytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static void time_diagram(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("ricker", "chaos");
    VtPlane plane = {scenario->system, scenario->values, {0, 2.7, 4}, VT_NO_AXIS};
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1720, 1000);
    cairo_t *cr = cairo_create(image);
    TIME(seconds, REPEATS, paint_diagram(&plane, 1000, cr));
    long before = peak_kilobytes();
    paint_diagram(&plane, 10000, cr);
    g_print("diagram %g\nmemory %ld\n", seconds, peak_kilobytes() - before);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
}

static void time_study(const char *model, const char *values)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    TIME(seconds, REPEATS, vt_study_unref(vt_study_new(scenario, NULL)));
    g_print("study-%s %g\n", model, seconds);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_print("#%s\n", vt_kernel_default()->name);
    time_diagram();
    time_sweeps("ricker", 2.7, 4);
    time_sweeps("beddington", 2.7, 2.8);
    time_sweeps("logistic", 3.6, 4);
    VtRequest diagram = {{0, 0, 4}, {-1, 0, 55}, 1600, 900, .uses_starts = TRUE};
    VtRequest regimes = {{0, 0.3, 3}, {1, 5, 40}, 800, 600, .uses_starts = TRUE};
    g_print("diagram-view %g\n", time_pass("ricker", "bifurcation", diagram, 0, REPEATS));
    g_print("regimes-coarse %g\n", time_pass("beddington", "regimes", regimes, 0, REPEATS));
    g_print("regimes %g\n", time_pass("beddington", "regimes", regimes, VT_PASS_FINAL, 3));
    VtRequest plane = {{0, 0.1, 3}, {1, 1, 40}, 800, 600};
    g_print("stability %g\n", time_pass("beddington", "stability", plane, 1, REPEATS));
    time_study("ricker", "r=1.7");
    time_study("beddington", "chaos");
    time_study("plant-herbivore", NULL);
    return 0;
}
