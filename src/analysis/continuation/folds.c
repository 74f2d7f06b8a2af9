#include "analysis/continuation/folds.h"

#include "analysis/continuation/arc.h"
#include "analysis/continuation/branches.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

enum { LINES = 4, NODES = 16, MOST_CURVES = 8, MOST_TRIES = 1500, LARGEST_MODEL = 6 };
/* Lengths on the chart. */
static const double DIFFERENCE = 1e-7, LEAST_STEP = 1e-6, LONGEST_STEP = 0.04, OUT_OF_REACH = 14;
/* Past this spectral radius, both equilibria that meet are unstable. */
static const double UNSTABLE = 1 + 1e-4;

static const VtPoint GAP = {NAN, NAN};

typedef struct {
    VtChart *chart;
    GArray *coordinates;
} Curve;

static void clear_curve(gpointer data)
{
    vt_chart_free(((Curve *)data)->chart);
    g_array_unref(((Curve *)data)->coordinates);
}

static gboolean find_residuals(VtChart *chart, const double *at, double *residuals)
{
    guint k = chart->n_free;
    double slopes[LARGEST_MODEL * (LARGEST_MODEL + 2)], block[LARGEST_MODEL * LARGEST_MODEL];
    if (!vt_chart_equations(chart, at, residuals, slopes))
        return FALSE;
    for (guint i = 0; i < k * k; i++)
        block[i] = slopes[i / k * chart->size + i % k];
    residuals[k] = vt_matrix_determinant(k, block, 0);
    return TRUE;
}

static gboolean equations(gpointer data, const double *at, double *residuals, double *derivatives)
{
    VtChart *chart = data;
    guint m = chart->size;
    double moved[LARGEST_MODEL + 2], changed[LARGEST_MODEL + 1];
    for (guint j = 0; j <= m; j++) {
        memcpy(moved, at, m * sizeof *at);
        if (j > 0)
            moved[j - 1] += DIFFERENCE;
        if (!find_residuals(chart, moved, j > 0 ? changed : residuals))
            return FALSE;
        for (guint i = 0; j > 0 && i + 1 < m; i++)
            derivatives[i * m + j - 1] = (changed[i] - residuals[i]) / DIFFERENCE;
    }
    return TRUE;
}

static gboolean is_in_reach(const VtChart *chart, const double *at)
{
    for (guint i = 0; i < chart->size; i++)
        if (i < chart->n_free ? fabs(at[i]) > OUT_OF_REACH : at[i] < 0 || at[i] > VT_CHART_SPAN)
            return FALSE;
    return TRUE;
}

static void walk(Curve *curve, VtArc *arc, const double *from, GArray *points)
{
    guint m = arc->size;
    double here[2 * (LARGEST_MODEL + 2)], next[2 * (LARGEST_MODEL + 2)], step = LONGEST_STEP;
    memcpy(here, from, 2 * m * sizeof *from);
    for (guint tries = 0, moved = TRUE; tries < MOST_TRIES && step > LEAST_STEP; tries++) {
        if (moved) {
            g_autoptr(VtCycle) there = vt_chart_cycle(curve->chart, here);
            VtPoint point = there->spectrum.radius < UNSTABLE ? vt_chart_read(curve->chart, here, NULL) : GAP;
            g_array_append_val(points, point);
            g_array_append_vals(curve->coordinates, here, m);
            if (!is_in_reach(curve->chart, here))
                break;
        }
        moved = vt_arc_step(arc, here, step, next) != FALSE;
        step = moved ? fmin(2 * step, LONGEST_STEP) : step / 2;
        if (moved)
            memcpy(here, next, 2 * m * sizeof *here);
    }
    g_array_append_val(points, GAP);
}

static gboolean is_traced(const GArray *curves, const double *state, VtPoint point)
{
    for (guint i = 0; i < curves->len; i++) {
        const Curve *curve = &g_array_index(curves, Curve, i);
        guint m = curve->chart->size;
        double at[LARGEST_MODEL + 2];
        for (guint j = 0; vt_chart_place(curve->chart, state, point, at) && j < curve->coordinates->len; j += m)
            if (vt_arc_distance(m, at, &g_array_index(curve->coordinates, double, j)) < LONGEST_STEP)
                return TRUE;
    }
    return FALSE;
}

/* `across` is the coordinate, counted from the last, that the line on which the fold was found keeps fixed. */
static void trace(const VtPlane *plane, const double *state, VtPoint point, guint across, GArray *curves,
                  GArray *points)
{
    double typical[LARGEST_MODEL], place[2 * (LARGEST_MODEL + 2)] = {0};
    for (guint i = 0; i < plane->system->size; i++)
        typical[i] = state[i] != 0 ? fabs(state[i]) : vt_natural_scale(plane->system->model, plane->values, i);
    Curve curve = {.chart = vt_chart_new(plane, 1, state, point, typical),
                   .coordinates = g_array_new(FALSE, FALSE, sizeof(double))};
    guint m = curve.chart->size;
    g_auto(VtArc) arc;
    vt_arc_init(&arc, m, equations, curve.chart);
    place[2 * m - 1 - across] = 1;
    if (vt_chart_place(curve.chart, state, point, place) && vt_arc_correct(&arc, place, place + m) &&
        vt_arc_tangent(&arc, place, place + m, place + m)) {
        walk(&curve, &arc, place, points);
        for (guint i = m; i < 2 * m; i++)
            place[i] = -place[i];
        walk(&curve, &arc, place, points);
    }
    g_array_append_val(curves, curve);
}

static double line_fraction(guint line)
{
    return (line + 0.47) / LINES;
}

/* Two equilibria with the same populations are what a fold leaves on one side. */
static gboolean may_fold(const VtPlane *plane, const double *like)
{
    for (guint i = 0; i < LINES * LINES; i++) {
        VtPoint point = {vt_axis_at(&plane->x, line_fraction(i % LINES)),
                         vt_axis_at(&plane->y, line_fraction(i / LINES))};
        g_autofree double *values = vt_plane_values(plane, point);
        g_autoptr(VtEquilibria) equilibria = vt_equilibria_find(plane->system, values, NULL);
        guint alike = 0;
        for (guint j = 0; j < equilibria->list->len; j++)
            alike +=
                vt_state_same_populations(plane->system->model, vt_equilibria_get(equilibria, j)->points, like) ? 1 : 0;
        if (alike > 1)
            return TRUE;
    }
    return FALSE;
}

GArray *vt_fold_curves(const VtPlane *plane, const double *like, VtProgress *progress)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(VtPoint));
    if (plane->y.slider < 0 || plane->system->size > LARGEST_MODEL || !like || !may_fold(plane, like))
        return points;
    g_autoptr(GArray) curves = g_array_new(FALSE, FALSE, sizeof(Curve));
    g_array_set_clear_func(curves, clear_curve);
    for (guint line = 0; line < 2 * LINES; line++) {
        gboolean upright = line >= LINES;
        VtPoint point = {vt_axis_at(&plane->x, line_fraction(line % LINES)),
                         vt_axis_at(&plane->y, line_fraction(line % LINES))};
        g_autofree double *values = vt_plane_values(plane, point);
        VtPlane along = {
            .system = plane->system, .values = values, .x = upright ? plane->y : plane->x, .y = VT_NO_AXIS};
        g_autoptr(GArray) found =
            vt_bifurcations_find(&along, (VtBranchesPlan){.nodes = NODES, .longest_period = 1}, progress);
        for (guint i = 0; i < found->len && curves->len < MOST_CURVES; i++) {
            const VtBifurcation *fold = &g_array_index(found, VtBifurcation, i);
            *(upright ? &point.y : &point.x) = fold->at;
            if (fold->type == VT_BIFURCATION_FOLD &&
                vt_state_same_populations(plane->system->model, fold->points, like) &&
                !is_traced(curves, fold->points, point))
                trace(plane, fold->points, point, upright ? 1 : 0, curves, points);
        }
    }
    return points;
}
