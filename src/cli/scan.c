/* voltine scan: a measure over one or two axes, as CSV. Rows are computed and written a chunk at a time. */
#include "analysis/branch.h"
#include "cli/arguments.h"
#include "cli/axis.h"
#include "cli/output.h"

#include <math.h>

enum { LIMIT_CELLS = 1 << 24, CHUNK = 1 << 14, LIMIT_THREADS = 1024 };

typedef struct {
    const VtScenario *scenario;
    VtGridAxis x, y;
    VtPlane plane;
    GString *out;
    VtBranch *branch;
} Scan;

typedef struct {
    const char *id;
    const char *columns;
    void (*write)(Scan *scan, const VtPoint *points, guint count);
} Measure;

static void begin_row(Scan *scan, VtPoint point)
{
    vt_output_number(scan->out, point.x, "");
    if (scan->y.axis.slider >= 0)
        vt_output_cell(scan->out, point.y);
}

static void write_stability(Scan *scan, const VtPoint *points, guint count)
{
    if (!scan->branch)
        scan->branch = vt_branch_new(&scan->plane, NULL, NULL);
    g_autofree VtBranchPoint *answers = g_new(VtBranchPoint, count);
    vt_branch_evaluate(scan->branch, points, count, answers, NULL, NULL, NULL);
    for (guint i = 0; i < count; i++) {
        begin_row(scan, points[i]);
        vt_output_cell(scan->out, answers[i].exists ? answers[i].spectrum.radius : NAN);
        g_string_append_printf(scan->out, ",%s\n",
                               answers[i].exists ? vt_stability_key(answers[i].spectrum.stability) : "none");
    }
}

static const Measure measures[] = {
    {"stability", ",spectral_radius,stability", write_stability},
};
#define MEASURE_IDS "stability"

static void write_table(Scan *scan, const Measure *measure)
{
    const VtSlider *sliders = scan->scenario->model->sliders;
    g_string_append(scan->out, sliders[scan->x.axis.slider].name);
    if (scan->y.axis.slider >= 0)
        g_string_append_printf(scan->out, ",%s", sliders[scan->y.axis.slider].name);
    g_string_append_printf(scan->out, "%s\n", measure->columns);

    guint cells = scan->x.count * scan->y.count;
    g_autofree VtPoint *points = g_new(VtPoint, CHUNK);
    gint64 began = g_get_monotonic_time();
    for (guint done = 0, count; done < cells && vt_output_flush(scan->out); done += count) {
        count = MIN(CHUNK, cells - done);
        for (guint i = 0; i < count; i++)
            points[i] = (VtPoint){vt_grid_axis_value(&scan->x, (done + i) / scan->y.count),
                                  vt_grid_axis_value(&scan->y, (done + i) % scan->y.count)};
        measure->write(scan, points, count);
        vt_output_progress(began, (double)(done + count) / cells);
    }
    vt_output_flush(scan->out);
}

static gboolean read_axes(Scan *scan, const char *x, const char *y, GError **error)
{
    const VtScenario *scenario = scan->scenario;
    if (!x)
        return vt_command_refuse(error, _("Give an axis, as in --x r=0:4:100."));
    if (!vt_grid_axis_read(scenario->model, "--x", x, &scan->x, error) ||
        !vt_grid_axis_read(scenario->model, "--y", y, &scan->y, error))
        return FALSE;
    if (scan->x.axis.slider == scan->y.axis.slider)
        return vt_command_refuse(error, _("--x and --y name the same value. Choose two different ones."));
    if ((guint64)scan->x.count * scan->y.count > LIMIT_CELLS)
        return vt_command_refuse(error, _("A scan is limited to 16 million cells (%d, or 4096 × 4096)."), LIMIT_CELLS);
    scan->plane = (VtPlane){scenario->system, scenario->values, scan->x.axis, scan->y.axis};
    return TRUE;
}

static gboolean run(GOptionContext *context, GStrv *arguments, GError **error)
{
    g_autofree char *x = NULL, *y = NULL, *what = NULL, *threads = NULL;
    const GOptionEntry entries[] = {
        VT_OPTION("x", 0, &x, _("The first axis: a parameter or a start"), _("NAME=FROM:TO:COUNT")),
        VT_OPTION("y", 0, &y, _("The second axis"), _("NAME=FROM:TO:COUNT")),
        VT_OPTION("measure", 0, &what, MEASURE_IDS, _("WHAT")),
        VT_OPTION("threads", 0, &threads, _("Use at most this many threads"), "N"),
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(VtScenario) scenario = vt_arguments_read(context, arguments, entries, NULL, NULL, error);
    g_autoptr(GString) out = g_string_new(NULL);
    Scan scan = {.scenario = scenario, .out = out};
    guint limit = 0;
    if (!scenario || !read_axes(&scan, x, y, error) ||
        !vt_command_count("--threads", threads, 1, LIMIT_THREADS, &limit, error))
        return FALSE;
    vt_pool_limit_threads(limit);
    for (guint i = 0; i < G_N_ELEMENTS(measures); i++) {
        if (g_strcmp0(what, measures[i].id) == 0) {
            write_table(&scan, &measures[i]);
            g_clear_pointer(&scan.branch, vt_branch_free);
            return TRUE;
        }
    }
    return what ? vt_command_refuse(error, _("There is no measure “%s”. Use one of: %s."), what, MEASURE_IDS)
                : vt_command_refuse(error, _("Say what to measure with --measure: %s."), MEASURE_IDS);
}

const VtCommand vt_command_scan = {"scan", N_("MODEL --x AXIS --measure WHAT"),
                                   N_("Print a measure over one or two parameters, as CSV"), run};
