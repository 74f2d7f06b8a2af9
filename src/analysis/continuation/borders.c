#include "analysis/continuation/borders.h"

#include "analysis/continuation/branches.h"
#include "analysis/continuation/folds.h"

#include <math.h>

enum { LARGEST_MODEL = 6, NODES = 8, MOST_CROSSINGS = 90, SHORTEST_RUN = 3 };
/* Fractions of an axis: how far a crossing is followed to each side, and how near to the outline it must be found. */
static const double REACH = 0.04, NEAR = 2e-3;

typedef struct {
    const VtRegion *region;
    const VtPlane *plane;
    VtProgress *progress;
    VtOutlinePoint *points;
    guint crossings;
} Namer;

static double distance_to(guint n, const double *state, const VtBifurcation *found)
{
    double distance = 0;
    for (guint i = 0; i < n; i++)
        distance += isfinite(found->points[i])
                        ? fabs(found->points[i] - state[i]) / (fabs(found->points[i]) + fabs(state[i]) + DBL_MIN)
                        : 1;
    return distance;
}

static int cross(Namer *namer, guint index)
{
    const VtOutlinePoint *at = &namer->points[index];
    const VtPlane *plane = namer->plane;
    if (namer->crossings++ >= MOST_CROSSINGS)
        return VT_BORDER_UNNAMED;
    VtPoint inner = vt_region_node(namer->region, at->inner);
    gboolean upright = plane->y.slider >= 0 &&
                       fabs(vt_axis_fraction(&plane->y, inner.y) - vt_axis_fraction(&plane->y, at->point.y)) >
                           fabs(vt_axis_fraction(&plane->x, inner.x) - vt_axis_fraction(&plane->x, at->point.x));
    VtAxis axis = upright ? plane->y : plane->x;
    double value = upright ? at->point.y : at->point.x, width = fabs(axis.to - axis.from), nearest = INFINITY;
    g_autofree double *values = vt_plane_values(plane, at->point);
    VtPlane line = {.system = plane->system,
                    .values = values,
                    .x = {axis.slider, value - REACH * width, value + REACH * width},
                    .y = VT_NO_AXIS};
    g_autoptr(GArray) found =
        vt_bifurcations_find(&line, (VtBranchesPlan){.nodes = NODES, .longest_period = 1}, namer->progress);
    int type = VT_BORDER_UNNAMED;
    for (guint i = 0; i < found->len; i++) {
        const VtBifurcation *next = &g_array_index(found, VtBifurcation, i);
        double distance = distance_to(plane->system->size, vt_region_state(namer->region, at->inner), next);
        if (fabs(next->at - value) < NEAR * width && distance < nearest) {
            nearest = distance;
            type = next->at_kink ? VT_BORDER_AT_KINK : (int)next->type;
        }
    }
    return type;
}

/* A stretch is crossed at three places, and halved unless they agree. */
static void name_run(Namer *namer, guint first, guint count)
{
    int type = cross(namer, first + count / 2);
    if (count > 2 * SHORTEST_RUN &&
        (cross(namer, first + count / 8 + 1) != type || cross(namer, first + count - count / 8 - 2) != type)) {
        name_run(namer, first, count / 2);
        name_run(namer, first + count / 2, count - count / 2);
        return;
    }
    for (VtOutlinePoint *point = namer->points + first; point < namer->points + first + count; point++) {
        point->type = type == VT_BIFURCATION_DEGENERATE ? VT_BORDER_UNNAMED : type;
        /* An equilibrium that is lost where nothing happens has only outgrown the doubles. */
        if (point->ends && namer->crossings <= MOST_CROSSINGS)
            point->border = type == VT_BORDER_UNNAMED ? VT_BORDER_NOTHING : VT_BORDER_PLUS_ONE;
    }
}

void vt_region_name_borders(VtRegion *region, const VtPlane *plane, VtProgress *progress)
{
    GArray *outline = region->outlines[VT_ZONE_DIRECT];
    if (plane->system->size > LARGEST_MODEL || region->on_curve)
        return;
    Namer namer = {
        .region = region, .plane = plane, .progress = progress, .points = (VtOutlinePoint *)(gpointer)outline->data};
    for (guint first = 0, end; first < outline->len; first = end) {
        VtBorder border = namer.points[first].border;
        for (end = first + 1; end < outline->len && !namer.points[end - 1].last && namer.points[end].border == border;)
            end++;
        if (border <= VT_BORDER_NOTHING && (end - first >= SHORTEST_RUN || plane->y.slider < 0))
            name_run(&namer, first, end - first);
    }
    region->folds = vt_fold_curves(plane, region->seed, progress);
}
