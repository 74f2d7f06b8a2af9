#include "analysis/long-run/diagram.h"

#include "analysis/long-run/watch.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <math.h>

/* Columns that follow one another cannot share the cores, so they wait less long. */
enum { LONGEST_CHAINED_TRANSIENT = 20000 };
/* How far toward the start a chained column is pushed, so that it can leave what has become unstable. */
static const double PUSH = 1e-6;
/* Bins are made this much darker than in proportion, and a line of few bins is thickened. */
static const float GAIN = 0.9F, LINE_SHARE = 1.0F / 20;

typedef struct {
    const VtPlane *plane;
    VtDiagramPlan plan;
    const VtProgress *progress;
    double *chained; /* each column's state after its transient, or NULL */
    guint column, rows, first, stride;
    double low, high;
    gpointer result;
} Job;

static double *chain_columns(const VtPlane *plane, VtDiagramPlan plan, const VtProgress *progress)
{
    const VtSystem *system = plane->system;
    if (plan.order == VT_COLUMNS_AFRESH || !system->model->autonomous)
        return NULL;
    guint n = system->size;
    double *states = g_new0(double, (gsize)plan.columns *n), *start = g_newa(double, n);
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->guarded, plane->values);
    for (guint i = 0; i < plan.columns && !vt_progress_is_cancelled(progress); i++) {
        guint column = plan.order == VT_COLUMNS_UPWARD ? i : plan.columns - 1 - i;
        VtPoint point;
        vt_sweep_columns(plane, plan.columns, column, 1, &point);
        g_autofree double *values = vt_plane_values(plane, point);
        vt_machine_set_values(&machine, values);
        vt_system_first_state(system, values, start);
        gboolean carried = i > 0 && vt_all_finite(machine.state, n);
        for (guint slot = 0; slot < n; slot++)
            machine.state[slot] =
                carried ? machine.state[slot] + PUSH * (start[slot] - machine.state[slot]) : start[slot];
        for (guint step = 0; step < MIN(plan.transient, LONGEST_CHAINED_TRANSIENT); step++)
            vt_machine_run(&machine);
        memcpy(states + (gsize)column * n, machine.state, n * sizeof *states);
    }
    return states;
}

/* An orbit that has underflowed would be drawn as an extinction, so it ends instead. */
static void drop_lost_orbits(VtSweep *sweep, const VtPoint *points, guint count, const double *starts)
{
    guint n = sweep->plane->system->size;
    gboolean any = FALSE;
    for (guint i = 0; i < count * n; i++)
        any |= fabs(vt_block_state(&sweep->block, i % n)[i / n]) < DBL_MIN && starts[i] != 0;
    g_autoptr(VtWatch) watch = any ? vt_watch_new(sweep->plane) : NULL;
    if (any)
        vt_watch_record(watch, &sweep->block, count, 1);
    for (guint lane = 0; any && lane < count; lane++) {
        gboolean lost = vt_watch_choose(watch, lane, starts + lane * n) && vt_watch_has_sunk(watch) &&
                        vt_watch_would_recover(watch, points[lane]);
        for (guint i = 0; lost && i < n; i++)
            vt_block_state(&sweep->block, i)[lane] = NAN;
    }
}

/* Starts a tile's orbits on the guarded map, and takes them past their transient. Returns how many they are. */
static guint begin_tile(const Job *job, guint tile, VtSweep *sweep, VtPoint *points)
{
    guint count = vt_lanes_in(tile, job->plan.columns), n = job->plane->system->size;
    vt_sweep_columns(job->plane, job->plan.columns, tile * VT_LANES, count, points);
    vt_sweep_init(sweep, job->plane, job->plane->system->guarded);
    vt_sweep_start(sweep, points, count);
    g_autofree double *starts = g_new0(double, count *n);
    for (guint i = 0; i < count * n; i++)
        starts[i] = vt_block_state(&sweep->block, i % n)[i / n];
    for (guint i = 0; job->chained && i < count * n; i++)
        vt_block_state(&sweep->block, i % n)[i / n] = job->chained[(gsize)tile * VT_LANES * n + i];
    vt_sweep_advance(sweep, count, job->chained ? 0 : job->plan.transient, job->progress);
    if (job->plane->system->steep && job->plane->system->tangent)
        drop_lost_orbits(sweep, points, count, starts);
    return count;
}

/* `counts` has a row of VT_LANES for each bin, and a spare one at each end for what falls outside. */
static void shade(const Job *job, guint tile, guint count, const float *counts)
{
    float totals[VT_LANES] = {0}, gains[VT_LANES];
    for (guint row = 1; row <= job->rows; row++)
        for (guint lane = 0; lane < VT_LANES; lane++)
            totals[lane] += counts[row * VT_LANES + lane];
    for (guint lane = 0; lane < VT_LANES; lane++)
        gains[lane] = GAIN * (float)job->rows / MAX(totals[lane], 0.25F * (float)job->rows);
    for (guint row = 1; row <= job->rows; row++) {
        const float *here = counts + row * VT_LANES, *above = row > 1 ? here - VT_LANES : here;
        const float *below = row < job->rows ? here + VT_LANES : here;
        guint8 shades[VT_LANES];
        for (guint lane = 0; lane < VT_LANES; lane++) {
            float least = LINE_SHARE * totals[lane] + 8;
            float line =
                (above[lane] > least ? above[lane] : 0) + (below[lane] > least ? totals[lane] / (float)job->rows : 0);
            float density = (here[lane] + line) * gains[lane];
            shades[lane] = (guint8)(int)(255 * density / (density + 1));
        }
        memcpy((guint8 *)job->result + (gsize)(row - 1) * job->plan.columns + tile * VT_LANES, shades, count);
    }
}

static void shade_tile(guint tile, gpointer data)
{
    const Job *job = data;
    VtPoint points[VT_LANES];
    g_auto(VtSweep) sweep;
    guint count = begin_tile(job, tile, &sweep, points);
    g_autofree float *counts = g_new0(float, (job->rows + 2) * VT_LANES);
    const double *values = vt_block_state(&sweep.block, job->column);
    double scale = job->rows / (job->high - job->low), high = job->high;
    float last = (float)job->rows + 1;
    for (guint step = 0; step < job->plan.keep && (step % 256 || !vt_progress_is_cancelled(job->progress)); step++) {
        int bins[VT_LANES];
        for (int lane = 0; lane < VT_LANES; lane++) {
            float bin = (float)((high - values[lane]) * scale) * 0.99999F + 1;
            bin = bin > 0 ? bin : 0;
            bins[lane] = (int)(bin < last ? bin : last) * VT_LANES + lane;
        }
        for (guint lane = 0; lane < count; lane++)
            counts[bins[lane]]++;
        vt_block_run(&sweep.block, count, 1);
    }
    shade(job, tile, count, counts);
}

static gpointer run(Job job, void (*work)(guint, gpointer), gsize bytes, VtProgress *progress)
{
    g_autofree double *chained = chain_columns(job.plane, job.plan, progress);
    job.chained = chained;
    g_autofree gpointer result = job.result = g_malloc(bytes);
    job.progress = progress;
    return vt_pool_run(vt_blocks_for(job.plan.columns), work, &job, progress) ? g_steal_pointer(&result) : NULL;
}

guint8 *vt_diagram_shades(const VtPlane *plane, VtDiagramPlan plan, guint slot, double low, double high, guint rows,
                          VtProgress *progress)
{
    return run((Job){.plane = plane, .plan = plan, .column = slot, .rows = rows, .low = low, .high = high}, shade_tile,
               (gsize)plan.columns * rows, progress);
}

static void stretch_tile(guint tile, gpointer data)
{
    const Job *job = data;
    VtPoint points[VT_LANES];
    g_auto(VtSweep) settled, sweep;
    guint count = begin_tile(job, tile, &settled, points);
    vt_sweep_init(&sweep, job->plane, job->plane->system->stretching);
    vt_sweep_load(&sweep, points, count);
    for (guint slot = 0; slot < job->plane->system->size; slot++)
        memcpy(vt_block_state(&sweep.block, slot), vt_block_state(&settled.block, slot), count * sizeof(double));
    double *exponents = (double *)job->result + tile * VT_LANES, relative[VT_LANES];
    vt_sweep_stretch(&sweep, count, job->plan.keep, exponents, relative, job->progress);
    /* Growth that only follows a population's recovery from a crash is no parting of orbits. */
    for (guint lane = 0; lane < count; lane++)
        exponents[lane] =
            exponents[lane] > 0 && fabs(relative[lane]) < exponents[lane] ? relative[lane] : exponents[lane];
}

double *vt_diagram_exponents(const VtPlane *plane, VtDiagramPlan plan, VtProgress *progress)
{
    return run((Job){.plane = plane, .plan = plan}, stretch_tile, plan.columns * sizeof(double), progress);
}

double *vt_diagram_extremes(const VtPlane *plane, VtDiagramPlan plan, guint slot)
{
    double *extremes = g_new(double, 2 * plan.columns);
    for (guint tile = 0; tile < vt_blocks_for(plan.columns); tile++) {
        VtPoint points[VT_LANES];
        g_auto(VtSweep) sweep;
        guint count = begin_tile(&(Job){.plane = plane, .plan = plan}, tile, &sweep, points);
        const double *values = vt_block_state(&sweep.block, slot);
        double *lows = extremes + tile * VT_LANES, *highs = lows + plan.columns;
        for (guint step = 0; step < plan.keep; step++, vt_block_run(&sweep.block, count, 1)) {
            for (guint lane = 0; lane < count; lane++) {
                lows[lane] = step > 0 && lows[lane] < values[lane] ? lows[lane] : values[lane];
                highs[lane] = step > 0 && highs[lane] > values[lane] ? highs[lane] : values[lane];
            }
        }
    }
    return extremes;
}

static void course_tile(guint tile, gpointer data)
{
    const Job *job = data;
    const VtSystem *system = job->plane->system;
    guint count = vt_lanes_in(tile, job->plan.columns);
    VtPoint points[VT_LANES];
    double values[VT_LANES], ended[VT_LANES] = {0};
    g_auto(VtSweep) sweep;
    vt_sweep_columns(job->plane, job->plan.columns, tile * VT_LANES, count, points);
    vt_sweep_init(&sweep, job->plane, system->rows);
    vt_sweep_load(&sweep, points, count);
    for (guint row = 0, kept = 0; kept < job->rows && !vt_progress_is_cancelled(job->progress); row++) {
        if (row < system->model->n_start_rows)
            vt_sweep_set_start_row(&sweep, row, count);
        for (guint i = 0; i < system->model->n_variables; i++) {
            const double *state = vt_block_state(&sweep.block, i),
                         least = system->model->variables[i].population ? 0 : -DBL_MAX;
            for (guint lane = 0; lane < count; lane++)
                ended[lane] = state[lane] >= least && state[lane] <= DBL_MAX ? ended[lane] : NAN;
        }
        memcpy(values, vt_block_state(&sweep.block, MIN(job->column, system->size - 1)), sizeof values);
        vt_block_run(&sweep.block, count, 1);
        if (row != job->first + kept * job->stride)
            continue;
        const double *shown =
            job->column < system->size ? values : vt_block_output(&sweep.block, job->column - system->size);
        float *line = (float *)job->result + (gsize)kept++ * job->plan.columns + tile * VT_LANES;
        for (guint lane = 0; lane < count; lane++)
            line[lane] = (float)(CLAMP(shown[lane], -FLT_MAX, FLT_MAX) + ended[lane]);
    }
}

float *vt_diagram_courses(const VtPlane *plane, guint columns, guint column, guint first, guint stride, guint rows,
                          VtProgress *progress)
{
    return run(
        (Job){.plane = plane, .plan = {columns}, .column = column, .rows = rows, .first = first, .stride = stride},
        course_tile, (gsize)columns * rows * sizeof(float), progress);
}
