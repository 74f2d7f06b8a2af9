#include "analysis/long-run/basins.h"

#include "analysis/equilibria/conserved.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <math.h>

/* An attractor that is not a cycle is known by the boxes that it visits, in a table of hashes. So is the
 * funnel of a cycle: the way in of orbits that are too slow to be seen to reach it. */
enum { SAMPLE = 2048, BOXES_ACROSS = 48, TABLE_BITS = 20, MOST_CHECKS = 20000, FAMILY_STRIDE = 61 };
enum { MOST_LOOKS = 16, LOOK_EFFORT = 1 << 16 };
/* Fractions of a coordinate's scale. */
static const double SAME_CYCLE = 1e-4, NEAR_CYCLE = 1e-2;
static const VtSurveyPlan PLAN = {.transient = 1024, .keep = 512, .thorough = FALSE};

typedef struct {
    VtBasins *basins;
    const VtPlane *plane;
    guint columns, rows, n, checks, looks, sorted;
    gboolean has_curve; /* of equilibria */
    gboolean has_funnel[VT_LIMIT_BASINS];
    VtProgress *progress;
    VtMachine machine;
    double *scales, *box_sizes; /* for each slot; the second for each basin too */
    guint8 *boxes;              /* a bit for each basin */
} Sorter;

static guint8 *box_of(const Sorter *sorter, guint basin, const double *state)
{
    guint64 hash = basin;
    for (guint i = 0; i < MIN(sorter->n, 3); i++)
        hash =
            (hash ^ (guint64)(gint64)floor(CLAMP(state[i] / sorter->box_sizes[basin * sorter->n + i], -1e15, 1e15))) *
            0x9E3779B97F4A7C15;
    return &sorter->boxes[hash >> (64 - TABLE_BITS)];
}

static gboolean has_box(const Sorter *sorter, guint basin, const double *state)
{
    return (*box_of(sorter, basin, state) >> basin & 1) != 0;
}

static gboolean is_among(const Sorter *sorter, const double *state, const double *points, guint count, double gap)
{
    for (guint point = 0; point < count; point++) {
        guint i = 0;
        while (i < sorter->n &&
               fabs(points[point * sorter->n + i] - state[i]) <= gap * (sorter->scales[i] + fabs(state[i])))
            i++;
        if (i == sorter->n)
            return TRUE;
    }
    return FALSE;
}

static gboolean lies_on(const Sorter *sorter, guint index, const double *state)
{
    const VtBasin *basin = &sorter->basins->basins[index];
    if (basin->family)
        return FALSE;
    if (basin->count == SAMPLE)
        return has_box(sorter, index, state);
    return is_among(sorter, state, basin->points, basin->count, SAME_CYCLE);
}

static double *sample_orbit(Sorter *sorter, const double *state, guint count)
{
    double *points = g_new(double, (gsize)count * sorter->n);
    vt_machine_set_state(&sorter->machine, state);
    for (guint i = 0; i < count; i++, vt_machine_run(&sorter->machine))
        memcpy(points + i * sorter->n, sorter->machine.state, sorter->n * sizeof *points);
    return points;
}

static void mark_boxes(Sorter *sorter, guint index, const double *points, guint count)
{
    for (guint i = 0; i < count; i++)
        *box_of(sorter, index, points + i * sorter->n) |= (guint8)(1U << index);
}

static void size_boxes(Sorter *sorter, guint index, const double *points, guint count)
{
    for (guint i = 0, n = sorter->n; i < n; i++) {
        double low = INFINITY, high = -INFINITY;
        for (guint point = 0; point < count; point++) {
            low = fmin(low, points[point * n + i]);
            high = fmax(high, points[point * n + i]);
        }
        sorter->box_sizes[index * n + i] = fmax((high - low) / BOXES_ACROSS, SAME_CYCLE * sorter->scales[i]);
    }
}

static guint add_basin(Sorter *sorter, VtFate fate, double *points, guint count)
{
    guint index = sorter->basins->count++, n = sorter->n;
    sorter->basins->basins[index] =
        (VtBasin){.fate = fate, .count = count, .points = points, .period = count < SAMPLE ? count : 0};
    for (guint i = 0; i < count * n; i++)
        points[i] *= fabs(points[i]) > 1e-9 * sorter->scales[i % n];
    if (count == SAMPLE) {
        size_boxes(sorter, index, points, count);
        mark_boxes(sorter, index, points, count);
    }
    return index;
}

static guint basin_of_cycle(Sorter *sorter, const double *state, guint period)
{
    for (guint index = 0; index < sorter->basins->count; index++)
        if (sorter->basins->basins[index].count == period && lies_on(sorter, index, state))
            return index;
    if (sorter->basins->count == VT_LIMIT_BASINS)
        return VT_BASIN_OTHER;
    return add_basin(sorter, vt_fate_of_cycle(period), sample_orbit(sorter, state, period), period);
}

/* The basin on whose attractor, or failing that in whose funnel, most of the last states lie. -1 if there is none. */
static int find_known(const Sorter *sorter, const double *end, guint states)
{
    for (guint funnels = 0; funnels < 2; funnels++) {
        for (guint index = 0; index < sorter->basins->count; index++) {
            guint hits = 0;
            for (guint ago = 0; ago < states && (!funnels || sorter->has_funnel[index]); ago++)
                hits += (funnels ? has_box : lies_on)(sorter, index, end - ago * sorter->n) ? 1 : 0;
            if (2 * hits > states)
                return (int)index;
        }
    }
    return -1;
}

/* A slow spiral passes for a closed curve, so the present cell is given the careful verdict. If that is a stable cycle,
 * `points` join its funnel. Otherwise the answer is -1. */
static int look_for_cycle(Sorter *sorter, const double *points, guint count)
{
    guint cell = sorter->sorted - 1;
    g_autofree double *values =
        vt_plane_values(sorter->plane, vt_survey_cell(sorter->plane, sorter->columns, sorter->rows, cell));
    g_autoptr(VtAttractor) attractor = vt_attractor_find(sorter->plane->system, values, LOOK_EFFORT, sorter->progress);
    const VtCycle *cycle = attractor->cycle;
    if (!cycle || cycle->spectrum.stability != VT_STABLE || cycle->period >= SAMPLE)
        return -1;
    /* After a chaotic prelude, rounding may have sent these points elsewhere than that verdict's orbit. */
    vt_machine_set_state(&sorter->machine, points + (count - 1) * sorter->n);
    for (guint step = 0; step < 2 * LOOK_EFFORT; step++)
        vt_machine_run(&sorter->machine);
    if (!is_among(sorter, sorter->machine.state, cycle->points, cycle->period, NEAR_CYCLE))
        return -1;
    guint index = basin_of_cycle(sorter, cycle->points, cycle->period);
    if (index == VT_BASIN_OTHER)
        return VT_BASIN_OTHER;
    if (!sorter->has_funnel[index])
        size_boxes(sorter, index, points, count);
    sorter->has_funnel[index] = TRUE;
    mark_boxes(sorter, index, points, count);
    return (int)index;
}

/* An orbit that has not settled may yet do so, or be on a part of a known attractor that its sample has missed. */
static guint sort_by_future(Sorter *sorter, const VtFinding *finding, const double *state)
{
    enum { LAST_STATES = 64 };
    VtBasins *basins = sorter->basins;
    if (sorter->checks++ > MOST_CHECKS)
        return VT_BASIN_UNDECIDED;
    g_autofree double *points = sample_orbit(sorter, state, 2 * SAMPLE);
    double *later = points + SAMPLE * sorter->n, *end = points + (2 * SAMPLE - 1) * sorter->n;
    if (!vt_all_finite(end, sorter->n))
        return finding->trough ? VT_BASIN_CRASH : VT_BASIN_ESCAPE;
    int known = find_known(sorter, end, LAST_STATES);
    if (known >= 0 && basins->basins[known].count == SAMPLE)
        mark_boxes(sorter, (guint)known, later, SAMPLE);
    else if (known >= 0 && sorter->has_funnel[known])
        mark_boxes(sorter, (guint)known, points, 2 * SAMPLE);
    if (known >= 0)
        return (guint)known;
    gboolean undecided = finding->fate == VT_FATE_UNDECIDED;
    if (basins->count == VT_LIMIT_BASINS)
        return undecided ? VT_BASIN_UNDECIDED : VT_BASIN_OTHER;
    /* Chaos may have been a long prelude to a cycle, or to an underflow. */
    for (guint period = 1; !undecided && period <= VT_SURVEY_LONGEST_PERIOD; period++) {
        if (vt_state_difference(sorter->n, end, end - period * sorter->n) >= SAME_CYCLE * SAME_CYCLE)
            continue;
        g_autoptr(VtCycle) cycle = vt_cycle_new(sorter->plane->system, sorter->plane->values, end, period);
        if (!vt_cycle_can_hold(cycle->spectrum.radius))
            return finding->trough ? VT_BASIN_CRASH : VT_BASIN_UNDECIDED;
        return basin_of_cycle(sorter, end, period);
    }
    if (!undecided || sorter->looks++ < MOST_LOOKS)
        known = look_for_cycle(sorter, points, 2 * SAMPLE);
    if (known >= 0 || undecided)
        return known >= 0 ? (guint)known : VT_BASIN_UNDECIDED;
    return add_basin(sorter, finding->fate, vt_doubles_copy(later, SAMPLE * sorter->n), SAMPLE);
}

static guint join_family(Sorter *sorter, const VtFinding *finding, const double *state)
{
    VtBasins *basins = sorter->basins;
    guint index = 0;
    while (index < basins->count && !(basins->basins[index].family && basins->basins[index].fate == finding->fate &&
                                      basins->basins[index].period == finding->period))
        index++;
    if (index == VT_LIMIT_BASINS)
        return VT_BASIN_OTHER;
    VtBasin *basin = &basins->basins[index];
    if (index == basins->count) {
        *basin = (VtBasin){.fate = finding->fate,
                           .points = g_new(double, SAMPLE * sorter->n),
                           .family = TRUE,
                           .period = finding->period};
        basins->count++;
    }
    if (basin->count == 0 || (basin->count < SAMPLE && sorter->sorted % FAMILY_STRIDE == 0))
        memcpy(basin->points + basin->count++ * sorter->n, state, sorter->n * sizeof *state);
    return index;
}

/* Whether a cycle leaves some direction unchanged, as the members of a continuum do. */
static gboolean is_neutral(const Sorter *sorter, const VtFinding *finding, const double *state)
{
    g_autoptr(VtCycle) cycle = vt_cycle_new(sorter->plane->system, sorter->plane->values, state, finding->period);
    return (sorter->has_curve || finding->period > 1) && fabs(cycle->spectrum.radius - 1) < SAME_CYCLE / 100;
}

static guint sort_cell(Sorter *sorter, const VtFinding *finding, const double *state)
{
    VtBasins *basins = sorter->basins;
    sorter->sorted++;
    if (finding->trough && finding->fate != VT_FATE_CHAOS && finding->fate != VT_FATE_QUASIPERIODIC)
        return VT_BASIN_CRASH;
    if (finding->fate == VT_FATE_UNBOUNDED || finding->fate == VT_FATE_OUT_OF_DOMAIN)
        return VT_BASIN_ESCAPE;
    if (basins->keeps_area)
        return finding->fate == VT_FATE_UNDECIDED ? VT_BASIN_UNDECIDED : join_family(sorter, finding, state);
    for (guint index = 0; index < basins->count; index++)
        if (basins->basins[index].count == (finding->period ? finding->period : SAMPLE) &&
            lies_on(sorter, index, state))
            return index;
    for (guint index = 0; !finding->period && !isnan(finding->lyapunov) && index < basins->count; index++)
        if (sorter->has_funnel[index] && has_box(sorter, index, state))
            return index;
    if (finding->period && is_neutral(sorter, finding, state))
        return join_family(sorter, finding, state);
    if (basins->count == VT_LIMIT_BASINS)
        return VT_BASIN_OTHER;
    if (finding->period)
        return add_basin(sorter, finding->fate, sample_orbit(sorter, state, finding->period), finding->period);
    /* Without an exponent, the orbit lies exactly on something unstable, and has no future to go by. */
    return isnan(finding->lyapunov) ? VT_BASIN_UNDECIDED : sort_by_future(sorter, finding, state);
}

static void take(guint first, guint count, const VtFinding *findings, const double *states, gpointer data)
{
    Sorter *sorter = data;
    for (guint i = 0; i < count; i++)
        sorter->basins->cells[first + i] = (guint8)sort_cell(sorter, &findings[i], states + (gsize)i * sorter->n);
}

/* The starts that fall exactly on something unstable have no width, and get none in the picture. */
static void drop_hairlines(const Sorter *sorter, guint columns, gsize cells)
{
    VtBasins *basins = sorter->basins;
    for (guint index = 0; index < basins->count; index++) {
        const VtBasin *basin = &basins->basins[index];
        g_autoptr(VtCycle) cycle =
            basin->period && !basin->family
                ? vt_cycle_new(sorter->plane->system, sorter->plane->values, basin->points, basin->period)
                : NULL;
        for (gsize cell = 0; cycle && columns > 2 && !vt_cycle_can_hold(cycle->spectrum.radius) && cell < cells;
             cell++) {
            gboolean first = cell % columns == 0, last = (cell + 1) % columns == 0;
            if (basins->cells[cell] == index && (first || basins->cells[cell - 1] != index) &&
                (last || basins->cells[cell + 1] != index))
                basins->cells[cell] = basins->cells[first ? cell + 1 : cell - 1];
        }
    }
}

static double key_of(const Sorter *sorter, const VtBasin *basin)
{
    double key = 0;
    if (basin->family)
        return G_MAXFLOAT * (1.0 + basin->fate);
    for (guint i = 0; i < basin->count * sorter->n; i++)
        key -= basin->points[i] / sorter->scales[i % sorter->n] / (1 + 3 * (i % sorter->n)) / basin->count;
    return key;
}

static void put_in_order(const Sorter *sorter, gsize cells)
{
    VtBasins *basins = sorter->basins, before = *basins;
    guint8 ranks[VT_BASIN_UNDECIDED + 1];
    for (guint i = 0; i < G_N_ELEMENTS(ranks); i++) {
        ranks[i] = i < before.count ? 0 : (guint8)i;
        for (guint j = 0; i < before.count && j < before.count; j++) {
            double order = key_of(sorter, &before.basins[i]) - key_of(sorter, &before.basins[j]);
            ranks[i] = (guint8)(ranks[i] + (order > 0 || (!(order < 0) && j < i)));
        }
        if (i < before.count)
            basins->basins[ranks[i]] = before.basins[i];
    }
    for (gsize cell = 0; cell < cells; cell++)
        basins->cells[cell] = ranks[basins->cells[cell]];
}

VtBasins *vt_basins_new(const VtPlane *plane, guint columns, guint rows, VtProgress *progress)
{
    guint n = plane->system->size;
    g_autoptr(VtBasins) basins = g_new0(VtBasins, 1);
    g_autofree double *space = g_new(double, n *(VT_LIMIT_BASINS + 1));
    g_autofree guint8 *boxes = g_new0(guint8, 1 << TABLE_BITS);
    g_autoptr(VtEquilibria) equilibria = vt_equilibria_find(plane->system, plane->values, NULL);
    basins->keeps_area = vt_keeps_area(plane->system, plane->values) && equilibria->isolated;
    Sorter sorter = {.basins = basins,
                     .plane = plane,
                     .columns = columns,
                     .rows = rows,
                     .progress = progress,
                     .has_curve = !equilibria->isolated,
                     .n = n,
                     .scales = space,
                     .box_sizes = space + n,
                     .boxes = boxes};
    for (guint i = 0; i < n; i++)
        sorter.scales[i] = vt_natural_scale(plane->system->model, plane->values, i);
    basins->cells = g_new(guint8, (gsize)columns * rows);
    vt_machine_init(&sorter.machine, plane->system->guarded, plane->values);
    gboolean finished = vt_survey_grid(plane, PLAN, columns, rows, take, &sorter, progress);
    vt_machine_clear(&sorter.machine);
    if (!finished)
        return NULL;
    drop_hairlines(&sorter, columns, (gsize)columns * rows);
    put_in_order(&sorter, (gsize)columns * rows);
    return g_steal_pointer(&basins);
}

void vt_basins_free(VtBasins *basins)
{
    for (guint i = 0; i < basins->count; i++)
        g_free(basins->basins[i].points);
    g_free(basins->cells);
    g_free(basins);
}
