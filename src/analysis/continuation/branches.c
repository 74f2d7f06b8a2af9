#include "analysis/continuation/branches.h"

#include "analysis/continuation/arc.h"
#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/long-run/attractor.h"
#include "analysis/matrices/matrix.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { MOST_PROBES = 13, MOST_LATER_PROBES = 24, MOST_STEPS = 1000, MOST_CYCLE_BRANCHES = 2000, LARGE_MODEL = 20 };
/* Of equilibria without end, only those nearest to the start are followed. */
enum { FEW_OF_MANY = 6 };
/* Nodes keep off round values, where models are often degenerate. */
static const double OFFSET = 0.4142;
/* Fractions of the axis within which two places are one: if both are crossings, and if one was only approached. */
static const double SAME_CROSSING = 1e-8, SAME_PLACE = 2e-6;
/* And of a slot's usual size, for their states. */
static const double SAME_STATE = 5e-3;
static const double WIDEST_RANGE = 1e6;

typedef struct {
    VtPlane plane;
    VtBranchesPlan plan;
    VtBranchPlan tracing;
    VtBranches *found;
    guint n, equilibria; /* branches of them */
    guint extended;      /* branches whose ends and flips have been followed */
    const double *start;
    double reach; /* from it, of the equilibria that are followed */
} Search;

static double width_of(const VtAxis *axis)
{
    return fabs(axis->to - axis->from);
}

static void add_branch(Search *search, VtBranch *branch)
{
    if (!branch)
        return;
    search->equilibria += branch->chart->period == 1;
    g_ptr_array_add(search->found->list, branch);
}

static void try_cycle(Search *search, const VtCycle *cycle, double at)
{
    GPtrArray *list = search->found->list;
    if (!cycle || cycle->free || cycle->period > search->plan.longest_period || list->len >= MOST_CYCLE_BRANCHES ||
        vt_progress_is_cancelled(search->tracing.progress))
        return;
    for (guint i = 0; i < list->len; i++)
        if (vt_branch_holds(list->pdata[i], cycle, at))
            return;
    if (cycle->period == 1 && search->equilibria >= VT_LIMIT_BRANCHES)
        search->found->limited = TRUE;
    else
        add_branch(search, vt_branch_through(&search->tracing, cycle, at));
}

static gboolean is_near(const Search *search, const double *points, guint period, const double *state)
{
    for (guint phase = 0; phase < period; phase++) {
        guint i = 0;
        while (i < search->n && fabs(points[phase * search->n + i] - state[i]) <=
                                    SAME_STATE * fmax(search->tracing.typical[i], fmin(fabs(state[i]), G_MAXFLOAT)))
            i++;
        if (i == search->n)
            return TRUE;
    }
    return FALSE;
}

/* Whether a branch of twice the period is known to end on this flip. */
static gboolean has_child(const Search *search, const VtBifurcation *flip)
{
    for (guint i = 0; i < search->found->list->len; i++) {
        const VtBranch *branch = search->found->list->pdata[i];
        for (guint j = 0; branch->chart->period == 2 * flip->period && j < branch->ends->len; j++) {
            const VtBranchEnd *end = &g_array_index(branch->ends, VtBranchEnd, j);
            if (end->cycle->period == flip->period &&
                fabs(end->at - flip->at) < SAME_STATE * width_of(&search->plane.x) &&
                is_near(search, flip->points, flip->period, end->cycle->points))
                return TRUE;
        }
    }
    return FALSE;
}

static void extend(Search *search)
{
    GPtrArray *list = search->found->list;
    for (; search->extended < list->len; search->extended++) {
        const VtBranch *branch = list->pdata[search->extended];
        for (guint i = 0; i < branch->ends->len; i++)
            try_cycle(search, g_array_index(branch->ends, VtBranchEnd, i).cycle,
                      g_array_index(branch->ends, VtBranchEnd, i).at);
        for (guint i = 0; i < branch->bifurcations->len; i++) {
            const VtBifurcation *flip = &g_array_index(branch->bifurcations, VtBifurcation, i);
            if (flip->type == VT_BIFURCATION_FLIP && 2 * flip->period <= search->plan.longest_period &&
                list->len < MOST_CYCLE_BRANCHES && !has_child(search, flip))
                add_branch(search, vt_branch_from_flip(&search->tracing, flip));
        }
    }
}

static double distance_from_start(const Search *search, const VtCycle *equilibrium)
{
    return vt_arc_distance(search->n, search->start, equilibrium->points);
}

static VtEquilibria *probe(Search *search, double at)
{
    g_autofree double *values = vt_plane_values(&search->plane, (VtPoint){at, 0});
    VtEquilibria *equilibria = vt_equilibria_find(search->plane.system, values, NULL);
    if (equilibria->list->len == VT_LIMIT_EQUILIBRIA) {
        vt_equilibria_keep_nearest(equilibria, search->start, FEW_OF_MANY);
        search->reach =
            fmin(search->reach, 2 * distance_from_start(search, vt_equilibria_get(equilibria, FEW_OF_MANY - 1)));
        search->found->limited = TRUE;
    }
    return equilibria;
}

static void drop_far_ones(const Search *search, VtEquilibria *equilibria)
{
    for (guint i = equilibria->list->len; i-- > 0;)
        if (distance_from_start(search, vt_equilibria_get(equilibria, i)) > search->reach)
            g_ptr_array_remove_index(equilibria->list, i);
}

static void try_equilibria(Search *search, const VtEquilibria *equilibria, double at)
{
    for (guint i = 0; i < equilibria->list->len; i++)
        try_cycle(search, vt_equilibria_get(equilibria, i), at);
    extend(search);
}

/* A size from the equilibria, so that nothing depends on the units: their median. A variable that may pass through zero
 * takes their least, since its chart is blind to what is much smaller. */
static double find_typical(const Search *search, const GPtrArray *probes, guint slot)
{
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < probes->len; i++) {
        const VtEquilibria *equilibria = probes->pdata[i];
        for (guint j = 0; j < equilibria->list->len; j++)
            if (vt_equilibria_get(equilibria, j)->points[slot] != 0)
                g_array_append_vals(sizes, &(double){fabs(vt_equilibria_get(equilibria, j)->points[slot])}, 1);
    }
    const VtModel *model = search->plane.system->model;
    if (sizes->len == 0)
        return vt_natural_scale(model, search->plane.values, slot);
    double *all = &g_array_index(sizes, double, 0), median = gsl_stats_median(all, 1, sizes->len);
    return vt_model_slot_is_population(model, slot)
               ? median
               : CLAMP(gsl_stats_min(all, 1, sizes->len), median / WIDEST_RANGE, median);
}

static double probe_place(const Search *search, guint i, guint count)
{
    return vt_axis_at(&search->plane.x, (i + OFFSET / 64) / (count - 1 + OFFSET / 24));
}

static void begin(Search *search, double *typical)
{
    guint count = search->n > LARGE_MODEL ? 2 : CLAMP(search->plan.nodes / 4, 2, MOST_PROBES);
    g_autoptr(GPtrArray) probes = g_ptr_array_new_with_free_func((GDestroyNotify)vt_equilibria_free);
    for (guint i = 0; i < count && !vt_progress_is_cancelled(search->tracing.progress); i++)
        g_ptr_array_add(probes, probe(search, probe_place(search, i, count)));
    for (guint i = 0; i < probes->len; i++)
        drop_far_ones(search, probes->pdata[i]);
    for (guint slot = 0; slot < search->n; slot++)
        typical[slot] = find_typical(search, probes, slot);
    /* From the middle first, since an axis often ends where the model is degenerate. */
    for (guint i = 0; i < probes->len; i++)
        try_equilibria(search, probes->pdata[(i + count / 2) % probes->len],
                       probe_place(search, (i + count / 2) % probes->len, count));
}

typedef struct {
    const Search *search;
    VtCycle **cycles; /* for each node */
} Starts;

static void follow_start(guint node, gpointer data)
{
    const Starts *starts = data;
    const Search *search = starts->search;
    g_autofree double *values =
        vt_plane_values(&search->plane, (VtPoint){probe_place(search, node, search->plan.nodes), 0});
    g_autoptr(VtAttractor) attractor = vt_attractor_find(search->plane.system, values, search->plan.effort, NULL);
    if (attractor->cycle && attractor->cycle->spectrum.stability == VT_STABLE)
        starts->cycles[node] = g_steal_pointer(&attractor->cycle);
}

static void follow_starts(Search *search, VtProgress *progress)
{
    guint nodes = search->plan.effort ? search->plan.nodes : 0;
    g_autofree VtCycle **cycles = g_new0(VtCycle *, nodes);
    vt_pool_run(nodes, follow_start, &(Starts){.search = search, .cycles = cycles}, progress);
    for (guint node = 0; node < nodes; node++) {
        g_autoptr(VtCycle) cycle = cycles[node];
        try_cycle(search, cycle, probe_place(search, node, nodes));
        extend(search);
    }
}

static int compare_places(gconstpointer first, gconstpointer second)
{
    const VtBifurcation *a = first, *b = second;
    return (a->at > b->at) - (a->at < b->at);
}

gboolean vt_bifurcations_are_twins(const VtAxis *axis, const VtBifurcation *a, const VtBifurcation *b)
{
    return a->type == b->type && a->period == b->period && a->criticality == b->criticality &&
           fabs(a->at - b->at) < (a->type >= VT_BIFURCATION_THRESHOLD ? SAME_PLACE : SAME_CROSSING) * width_of(axis);
}

/* The low end of an axis is left out, and the high end unless something plain happens there. */
static gboolean is_within(const VtAxis *axis, const VtBifurcation *found)
{
    double fraction = vt_axis_fraction(axis, found->at);
    return found->type >= VT_BIFURCATION_THRESHOLD ? fabs(fraction - 0.5) < 0.5 - SAME_PLACE
                                                   : fraction > SAME_CROSSING && fraction < 1 + SAME_CROSSING;
}

/* Two branches that cross each report the place, and one that dies out there reports a threshold. */
static void keep(Search *search, const VtBifurcation *found)
{
    GArray *kept = search->found->bifurcations;
    for (guint i = 0; i < kept->len; i++) {
        const VtBifurcation *known = &g_array_index(kept, VtBifurcation, i);
        gboolean approached = found->type >= VT_BIFURCATION_THRESHOLD;
        if ((approached ? fabs(known->at - found->at) < SAME_PLACE * width_of(&search->plane.x)
                        : vt_bifurcations_are_twins(&search->plane.x, known, found)) &&
            found->period % known->period == 0 && is_near(search, known->points, known->period, found->points))
            return;
    }
    VtBifurcation copy = *found;
    copy.points = vt_doubles_copy(found->points, found->period * search->n);
    g_array_append_val(kept, copy);
}

static void gather(Search *search)
{
    static const VtBifurcationType ranks[] = {VT_BIFURCATION_FOLD, VT_BIFURCATION_DEGENERATE, VT_BIFURCATION_THRESHOLD};
    GPtrArray *list = search->found->list;
    g_array_set_size(search->found->bifurcations, 0);
    for (guint rank = 0; rank < G_N_ELEMENTS(ranks); rank++) {
        for (guint i = 0; i < list->len; i++) {
            const GArray *own = ((const VtBranch *)list->pdata[i])->bifurcations;
            for (guint j = 0; j < own->len; j++) {
                const VtBifurcation *found = &g_array_index(own, VtBifurcation, j);
                if ((rank ? found->type == ranks[rank] : found->type < VT_BIFURCATION_THRESHOLD) &&
                    is_within(&search->plane.x, found))
                    keep(search, found);
            }
        }
    }
    g_array_sort(search->found->bifurcations, compare_places);
}

/* A short branch begins and ends on bifurcations of other branches, so it lies between two of them. */
static void probe_between(Search *search)
{
    const GArray *known = search->found->bifurcations;
    double last = search->plane.x.from;
    for (guint i = 0, probes = 0; i < known->len && probes < MOST_LATER_PROBES && search->n <= LARGE_MODEL; i++) {
        const VtBifurcation *next = &g_array_index(known, VtBifurcation, i);
        if (next->period > 1 || next->at - last < SAME_PLACE * width_of(&search->plane.x))
            continue;
        if (probes++ > 0 && !vt_progress_is_cancelled(search->tracing.progress)) {
            double at = last + OFFSET * (next->at - last);
            g_autoptr(VtEquilibria) equilibria = probe(search, at);
            drop_far_ones(search, equilibria);
            try_equilibria(search, equilibria, at);
        }
        last = next->at;
    }
}

static int compare_periods(gconstpointer first, gconstpointer second)
{
    return (int)(*(const VtBranch *const *)first)->chart->period -
           (int)(*(const VtBranch *const *)second)->chart->period;
}

static int compare_places_downward(gconstpointer first, gconstpointer second)
{
    return -compare_places(first, second);
}

VtBranches *vt_branches_find(const VtPlane *plane, VtBranchesPlan plan, VtProgress *progress)
{
    VtBranches *found = g_new(VtBranches, 1);
    *found = (VtBranches){.list = g_ptr_array_new_with_free_func((GDestroyNotify)vt_branch_free),
                          .bifurcations = vt_bifurcations_new()};
    if (!plane->system->tangent || plane->x.from == plane->x.to)
        return found;
    g_autofree double *typical = g_new0(double, plane->system->size), *start = g_new(double, plane->system->size);
    vt_system_first_state(plane->system, plane->values, start);
    Search search = {
        .plane = {.system = plane->system,
                  .values = plane->values,
                  .x = {plane->x.slider, fmin(plane->x.from, plane->x.to), fmax(plane->x.from, plane->x.to)},
                  .y = VT_NO_AXIS},
        .plan = plan,
        .found = found,
        .start = start,
        .reach = INFINITY,
        .n = plane->system->size};
    search.tracing = (VtBranchPlan){
        .plane = &search.plane, .typical = typical, .nodes = MIN(plan.nodes, MOST_STEPS), .progress = progress};
    begin(&search, typical);
    gather(&search);
    probe_between(&search);
    follow_starts(&search, progress);
    g_ptr_array_sort(found->list, compare_periods);
    gather(&search);
    if (plane->x.from > plane->x.to)
        g_array_sort(found->bifurcations, compare_places_downward);
    return found;
}

void vt_branches_free(VtBranches *branches)
{
    g_ptr_array_unref(branches->list);
    g_array_unref(branches->bifurcations);
    g_free(branches);
}

GArray *vt_bifurcations_find(const VtPlane *plane, VtBranchesPlan plan, VtProgress *progress)
{
    g_autoptr(VtBranches) branches = vt_branches_find(plane, plan, progress);
    return g_array_ref(branches->bifurcations);
}
