/* voltine scan: a measure over one or two axes, as CSV. Rows are computed and written a chunk at a time. */
#include "analysis/continuation/atlas.h"
#include "analysis/continuation/branches.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/long-run/survey.h"
#include "analysis/matrices/matrix.h"
#include "base/number.h"
#include "cli/arguments.h"
#include "cli/axis.h"
#include "cli/output.h"
#include "engine/machine.h"
#include "study/study.h"

#include <math.h>
#include <stdio.h>

enum { CHUNK = 1 << 14, LIMIT_THREADS = 1024 };

typedef struct {
    const VtScenario *scenario;
    VtGridAxis x, y;
    VtPlane plane;
    GString *out;
    VtAtlas *atlas;
    guint transient, keep;
    gboolean limited; /* some branches were left out */
} Scan;

typedef struct {
    const char *id;
    const char *columns;
    gboolean has_variables; /* after those */
    guint transient, keep;
    void (*write)(Scan *scan, const VtPoint *points, guint count);
} Measure;

static void begin_row(Scan *scan, VtPoint point)
{
    vt_output_number(scan->out, point.x, "");
    if (scan->y.axis.slider >= 0)
        vt_output_cell(scan->out, point.y);
}

static void end_row(Scan *scan, const double *state)
{
    for (guint i = 0; i < scan->scenario->model->n_variables; i++)
        vt_output_cell(scan->out, state[i]);
    vt_output_end_row(scan->out);
}

static void write_stability(Scan *scan, const VtPoint *points, guint count)
{
    g_autofree double *picked = g_new(double, scan->plane.system->size);
    if (!scan->atlas)
        scan->atlas = vt_atlas_new(
            &scan->plane, vt_scenario_carry_pick(scan->scenario, scan->scenario->values, picked) ? picked : NULL, NULL);
    g_autofree VtAtlasPoint *answers = g_new(VtAtlasPoint, count);
    vt_atlas_evaluate(scan->atlas, points, count, answers, NULL, NULL, NULL);
    for (guint i = 0; i < count; i++) {
        begin_row(scan, points[i]);
        vt_output_cell(scan->out, answers[i].exists ? answers[i].spectrum.radius : NAN);
        g_string_append_printf(scan->out, ",%s\n",
                               answers[i].exists ? vt_stability_key(answers[i].spectrum.stability) : "none");
    }
}

static void write_attractors(Scan *scan, const VtPoint *points, guint count)
{
    g_autofree VtFinding *findings = g_new(VtFinding, count);
    if (scan->plane.system->tangent)
        vt_survey(&scan->plane, (VtSurveyPlan){.transient = scan->transient, .keep = scan->keep, .thorough = TRUE},
                  points, count, findings, NULL, NULL);
    for (guint i = 0; i < count; i++) {
        if (!scan->plane.system->tangent) {
            g_autofree double *values = vt_plane_values(&scan->plane, points[i]);
            g_autoptr(VtAttractor) attractor = vt_attractor_find(scan->plane.system, values, scan->transient, NULL);
            findings[i] = vt_finding_of(attractor);
        }
        begin_row(scan, points[i]);
        g_string_append_printf(scan->out, ",%s", vt_fate_key(findings[i].fate));
        vt_output_cell(scan->out, findings[i].period ? findings[i].period : (double)NAN);
        vt_output_cell(scan->out, findings[i].lyapunov);
        g_string_append_c(scan->out, '\n');
    }
}

typedef struct {
    const Scan *scan;
    const VtPoint *points;
    guint count, width;
    double *registers; /* of each orbit: its state, its running sums and its generation */
} Transients;

static void pass_transient(guint block, gpointer data)
{
    const Transients *job = data;
    guint count = vt_lanes_in(block, job->count);
    g_auto(VtSweep) sweep;
    vt_sweep_init(&sweep, &job->scan->plane, job->scan->plane.system->guarded);
    vt_sweep_start(&sweep, job->points + block * VT_LANES, count);
    vt_sweep_advance(&sweep, count, job->scan->transient, NULL);
    for (guint i = 0; i < count * job->width; i++)
        job->registers[(gsize)block * VT_LANES * job->width + i] =
            vt_block_state(&sweep.block, i % job->width)[i / job->width];
}

/* The kept steps are taken one orbit at a time, since printing them costs far more. */
static void write_points(Scan *scan, const VtPoint *points, guint count)
{
    const VtSystem *system = scan->plane.system;
    guint width = system->guarded->time + 1 - system->guarded->state;
    g_autofree double *registers = g_new(double, (gsize)count *width);
    vt_pool_run(vt_blocks_for(count), pass_transient,
                &(Transients){.scan = scan, .points = points, .count = count, .width = width, .registers = registers},
                NULL);
    for (guint i = 0; i < count && !ferror(stdout); i++) {
        g_autofree double *values = vt_plane_values(&scan->plane, points[i]);
        g_auto(VtMachine) machine;
        vt_machine_init(&machine, system->guarded, values);
        memcpy(machine.state, registers + (gsize)i * width, width * sizeof *registers);
        for (guint step = 0; step < scan->keep && vt_all_finite(machine.state, system->size); step++) {
            begin_row(scan, points[i]);
            end_row(scan, machine.state);
            vt_machine_run(&machine);
        }
    }
}

static void write_places(Scan *scan, VtBranches *branches, double y)
{
    /* Places and states are given to the digits that hold. */
    const double place_error = 5e-11, state_error = 1e-9;
    const VtAxis *axis = &scan->x.axis;
    const GArray *found = branches->bifurcations;
    double *state = g_newa(double, scan->scenario->model->n_variables);
    for (guint i = 0; i < found->len; i++) {
        const VtBifurcation *place = &g_array_index(found, VtBifurcation, i);
        gboolean told = FALSE;
        for (guint j = 0; j < i; j++)
            told |= vt_bifurcations_are_twins(axis, &g_array_index(found, VtBifurcation, j), place);
        if (told)
            continue;
        begin_row(scan, (VtPoint){vt_number_shorten(place->at, place_error * fmax(fabs(axis->to - axis->from),
                                                                                  fabs(place->at) / 100)),
                                  y});
        g_string_append_printf(scan->out, ",%s,%u,%s", vt_bifurcation_key(place->type), place->period,
                               vt_criticality_key(place->criticality));
        for (guint j = 0; j < scan->scenario->model->n_variables; j++)
            state[j] = vt_number_shorten(place->points[j], state_error * fabs(place->points[j]));
        end_row(scan, state);
    }
}

/* The rows for the values of the axis that lie between two points of a branch, a row for each point of a cycle. */
static void write_stretch(Scan *scan, VtBranch *branch, guint number, guint i, double y)
{
    double from = vt_branch_point(branch, i)->at, to = vt_branch_point(branch, i + 1)->at, last = scan->x.count - 1;
    double a = vt_axis_fraction(&scan->x.axis, from) * last, b = vt_axis_fraction(&scan->x.axis, to) * last;
    int first = (int)CLAMP(a < b ? floor(a) : ceil(a), 0, last), end = (int)CLAMP(a < b ? ceil(b) : floor(b), 0, last);
    for (int node = first, step = a < b ? 1 : -1; (end - node) * step >= 0; node += step) {
        double at = vt_grid_axis_value(&scan->x, (guint)node);
        gboolean within = at != from && (at == to || (at < from) != (at < to));
        g_autoptr(VtCycle) cycle = within ? vt_branch_cycle_at(branch, i, at) : NULL;
        for (guint phase = 0; cycle && phase < cycle->period; phase++) {
            begin_row(scan, (VtPoint){at, y});
            g_string_append_printf(scan->out, ",%u,%u,%s", number, cycle->period,
                                   vt_stability_key(cycle->spectrum.stability));
            vt_output_cell(scan->out, cycle->spectrum.radius);
            end_row(scan, vt_cycle_point(cycle, phase));
        }
    }
}

static void write_courses(Scan *scan, VtBranches *branches, double y)
{
    for (guint number = 0; number < branches->list->len; number++) {
        VtBranch *branch = branches->list->pdata[number];
        for (guint i = 0; i + 1 < branch->points->len && !ferror(stdout); i++)
            write_stretch(scan, branch, number + 1, i, y);
    }
}

/* The whole of the x axis is followed at once, when its first point comes. */
static void follow_axis(Scan *scan, const VtPoint *points, guint count, void (*write)(Scan *, VtBranches *, double))
{
    enum { LEAST_NODES = 50, MOST_NODES = 20000 };
    for (guint i = 0; i < count && points[i].x == scan->x.axis.from; i++) {
        g_autofree double *values = vt_plane_values(&scan->plane, points[i]);
        VtBranchesPlan plan = {.nodes = CLAMP(scan->x.count, LEAST_NODES, MOST_NODES),
                               .longest_period = VT_LIMIT_PERIOD,
                               .effort = MAX(scan->transient, 1)};
        VtPlane line = {.system = scan->plane.system, .values = values, .x = scan->x.axis, .y = VT_NO_AXIS};
        /* A single value has its branches too. */
        if (write == write_courses && line.x.from == line.x.to)
            line.x.to += fmax(fabs(line.x.to), 1) / LEAST_NODES;
        g_autoptr(VtBranches) branches = vt_branches_find(&line, plan, NULL);
        write(scan, branches, points[i].y);
        scan->limited |= branches->limited;
    }
}

static void write_bifurcations(Scan *scan, const VtPoint *points, guint count)
{
    follow_axis(scan, points, count, write_places);
}

static void write_branches(Scan *scan, const VtPoint *points, guint count)
{
    follow_axis(scan, points, count, write_courses);
}

static const Measure measures[] = {
    {.id = "stability", .columns = ",spectral_radius,stability", .keep = 1, .write = write_stability},
    {.id = "attractor",
     .columns = ",kind,period,lyapunov",
     .transient = 1 << 13,
     .keep = 1 << 14,
     .write = write_attractors},
    {.id = "points", .columns = "", .has_variables = TRUE, .transient = 1000, .keep = 100, .write = write_points},
    {.id = "bifurcations",
     .columns = ",type,period,criticality",
     .has_variables = TRUE,
     .transient = 1 << 14,
     .keep = 1,
     .write = write_bifurcations},
    {.id = "branches",
     .columns = ",branch,period,stability,spectral_radius",
     .has_variables = TRUE,
     .transient = 1 << 14,
     .keep = 1,
     .write = write_branches},
};
#define MEASURE_IDS "stability, attractor, points, bifurcations, branches"

static void write_table(Scan *scan, const Measure *measure)
{
    const VtSlider *sliders = scan->scenario->model->sliders;
    g_string_append(scan->out, sliders[scan->x.axis.slider].name);
    if (scan->y.axis.slider >= 0)
        g_string_append_printf(scan->out, ",%s", sliders[scan->y.axis.slider].name);
    g_string_append(scan->out, measure->columns);
    for (guint i = 0; measure->has_variables && i < scan->scenario->model->n_variables; i++)
        g_string_append_printf(scan->out, ",%s", scan->scenario->model->variables[i].name);
    g_string_append_c(scan->out, '\n');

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
    if ((guint64)scan->x.count * scan->y.count > VT_LIMIT_CELLS)
        return vt_command_refuse(error, _("A scan is limited to 16 million cells (%d, or 4096 × 4096)."),
                                 VT_LIMIT_CELLS);
    scan->plane =
        (VtPlane){.system = scenario->system, .values = scenario->values, .x = scan->x.axis, .y = scan->y.axis};
    return TRUE;
}

static gboolean run(VtCall *call, GError **error)
{
    g_autofree char *x = NULL, *y = NULL, *what = NULL, *threads = NULL, *transient = NULL, *keep = NULL;
    const GOptionEntry entries[] = {
        VT_OPTION("x", 0, &x, _("The first axis: a parameter or a start"), _("NAME=FROM:TO:COUNT")),
        VT_OPTION("y", 0, &y, _("The second axis"), _("NAME=FROM:TO:COUNT")),
        VT_OPTION("measure", 0, &what, MEASURE_IDS, _("WHAT")),
        VT_OPTION("transient", 0, &transient, _("The steps to drop"), "N"),
        VT_OPTION("keep", 0, &keep, _("The steps to keep"), "N"),
        VT_OPTION("threads", 0, &threads, _("Use at most this many threads"), "N"),
        G_OPTION_ENTRY_NULL,
    };
    call->analyses = TRUE;
    VtScenario *scenario = vt_arguments_read(call, entries, NULL, NULL, error);
    g_autoptr(GString) out = g_string_new(NULL);
    Scan scan = {.scenario = scenario, .out = out};
    guint limit = 0;
    if (!scenario || !read_axes(&scan, x, y, error) ||
        !vt_command_count("--threads", threads, 1, LIMIT_THREADS, &limit, error))
        return FALSE;
    vt_pool_limit_threads(limit);
    for (guint i = 0; i < G_N_ELEMENTS(measures); i++) {
        if (g_strcmp0(what, measures[i].id) == 0) {
            scan.transient = measures[i].transient;
            scan.keep = measures[i].keep;
            if (!vt_command_count("--transient", transient, 0, VT_LIMIT_STEPS, &scan.transient, error) ||
                !vt_command_count("--keep", keep, 1, VT_LIMIT_STEPS, &scan.keep, error))
                return FALSE;
            write_table(&scan, &measures[i]);
            if (scan.limited)
                vt_command_warn(_("The equilibria are too many, and only some of their branches were followed."));
            g_clear_pointer(&scan.atlas, vt_atlas_free);
            return TRUE;
        }
    }
    return what ? vt_command_refuse(error, _("There is no measure “%s”. Use one of: %s."), what, MEASURE_IDS)
                : vt_command_refuse(error, _("Say what to measure with --measure: %s."), MEASURE_IDS);
}

const VtCommand vt_command_scan = {.name = "scan",
                                   .usage = N_("MODEL --x AXIS --measure WHAT"),
                                   .summary = N_("Print a measure over one or two parameters, as CSV"),
                                   .run = run};
