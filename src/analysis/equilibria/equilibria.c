#include "analysis/equilibria/equilibria.h"

#include "analysis/equilibria/confirm.h"
#include "analysis/equilibria/continuum.h"
#include "analysis/equilibria/pull.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

enum { ITERATIONS = 70, MOST_CYCLES = 4096, MOST_CURVE_TESTS = 6, COMB_SAMPLE = 4, COMB_TEETH = 256 };

/* Two roots are one if they are this near. */
static const double SAME_ROOT = 1e-9;
/* An eigenvalue this near to 1 may belong to a curve of equilibria. */
static const double NEAR_ONE = 1e-6;
/* A cycle that few starts lead to suggests others that none does, and so does a map that stretches this much. */
enum { FEW_HITS = 3 };
static const double STRONG_STRETCH = 1e4;

typedef struct {
    const VtSystem *system;
    const double *values;
    guint period, curve_tests;
    VtNewton *newton;
    GPtrArray *found;
    GArray *hits;   /* guint: how many starts led to each */
    VtCycle *curve; /* one member of a continuum */
    double stretch; /* the largest multiplier at any root, shorter cycles included */
} Search;

/* An unconstrained search leaves rounding dust where a coordinate should be zero. */
static void sweep_dust(VtRoot *root, guint n)
{
    for (guint i = 0; root->mode != VT_NEWTON_ORTHANT && i < n; i++) {
        double neighbours = 0;
        for (guint j = 0; j < n; j++)
            neighbours += j != i ? fabs(root->jacobian[i * n + j] * root->state[j]) : 0;
        if (fabs(root->state[i]) < 1e-14 * neighbours || fabs(root->state[i]) < 1e-290)
            root->state[i] = 0;
    }
}

static gboolean is_known(const Search *search, const double *state, double tolerance)
{
    for (guint i = 0; i < search->found->len; i++) {
        if (vt_cycle_passes_through(search->found->pdata[i], state, tolerance)) {
            g_array_index(search->hits, guint, i)++;
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean has_unit_eigenvalue(guint n, const double *jacobian)
{
    VtComplex *eigenvalues = g_newa(VtComplex, n);
    vt_spectrum_of(n, jacobian, eigenvalues);
    for (guint i = 0; i < n; i++)
        if (hypot(eigenvalues[i].re - 1, eigenvalues[i].im) < NEAR_ONE)
            return TRUE;
    return FALSE;
}

static gboolean lies_on_curve(Search *search, const VtRoot *root)
{
    if (search->period > 1 || !has_unit_eigenvalue(search->system->size, root->jacobian))
        return FALSE;
    if (!search->curve && search->curve_tests++ < MOST_CURVE_TESTS)
        search->curve = vt_continuum_near(search->system, search->values, root->state);
    return search->curve != NULL;
}

static void consider(Search *search, VtRoot *root)
{
    const VtSystem *system = search->system;
    sweep_dust(root, system->size);
    if (is_known(search, root->state, SAME_ROOT) || lies_on_curve(search, root))
        return;
    double uncertainty;
    VtRootKind kind = vt_root_confirm(system, search->values, root, search->period, &uncertainty);
    double tolerance = kind == VT_ROOT_ISOLATED ? fmax(SAME_ROOT, VT_UNCERTAINTY_MARGIN * uncertainty) : NEAR_ONE;
    if (kind == VT_ROOT_FALSE || (kind == VT_ROOT_FLAT && (search->period == 1 || search->curve)) ||
        is_known(search, root->state, tolerance))
        return;
    g_autoptr(VtCycle) cycle = vt_cycle_new(system, search->values, root->state, search->period);
    if (!vt_cycle_is_in_domain(cycle, system->model))
        return;
    search->stretch = fmax(search->stretch, cycle->spectrum.radius);
    if (vt_cycle_least_period(cycle, tolerance) != search->period)
        return;
    if (kind == VT_ROOT_FLAT) {
        search->curve = g_steal_pointer(&cycle);
        return;
    }
    vt_cycle_judge(cycle, system, search->values);
    g_ptr_array_add(search->found, g_steal_pointer(&cycle));
    g_array_append_vals(search->hits, &(guint){1}, 1);
}

static void solve(Search *search, VtRoots *roots)
{
    vt_newton_solve(search->newton, roots, search->period, ITERATIONS);
    for (guint i = 0; i < roots->count && search->found->len < MOST_CYCLES; i++)
        if (roots->roots[i].found)
            consider(search, &roots->roots[i]);
    roots->count = 0;
}

static int compare_cycles(gconstpointer first, gconstpointer second, gpointer model)
{
    const VtCycle *a = *(const VtCycle *const *)first, *b = *(const VtCycle *const *)second;
    int order = (int)vt_state_support(model, a->points) - (int)vt_state_support(model, b->points);
    for (guint i = 0; order == 0 && i < a->size; i++)
        order = (a->points[i] == 0) - (b->points[i] == 0);
    for (guint i = 0; order == 0 && i < a->size; i++)
        order = (a->points[i] > b->points[i]) - (a->points[i] < b->points[i]);
    return order;
}

static int compare_distances(gconstpointer first, gconstpointer second, gpointer data)
{
    const VtCycle *a = *(const VtCycle *const *)first, *b = *(const VtCycle *const *)second;
    const double *start = data;
    double order = 0;
    for (guint i = 0; i < a->size; i++)
        order += fabs(a->points[i] - start[i]) - fabs(b->points[i] - start[i]);
    return (order > 0) - (order < 0);
}

/* Each Newton step costs the cube of the size, so large models get fewer starts. */
static guint count_starts(guint size)
{
    return CLAMP(2400 / (size * size), 8, 256);
}

static Search begin_search(const VtSystem *system, const double *values, guint period)
{
    return (Search){.system = system,
                    .values = values,
                    .period = period,
                    .found = g_ptr_array_new_with_free_func((GDestroyNotify)vt_cycle_free)};
}

/* Where a line has very many roots, scattered starts miss some of the nearest. These are spaced by the least gap. */
static void comb(Search *search, VtRoots *roots)
{
    double start, gap = INFINITY;
    vt_system_first_state(search->system, search->values, &start);
    g_ptr_array_sort_with_data(search->found, compare_distances, &start);
    const VtCycle *const *near = (const VtCycle *const *)search->found->pdata;
    for (guint i = 0; i < COMB_SAMPLE; i++)
        for (guint j = 0; j < i; j++)
            gap = fmin(gap, fabs(near[i]->points[0] - near[j]->points[0]));
    gap = fmax(gap, fabs(near[COMB_SAMPLE - 1]->points[0] - start) / (4 * COMB_SAMPLE * COMB_SAMPLE));
    for (int tooth = -COMB_TEETH; tooth <= COMB_TEETH; tooth++) {
        vt_roots_add(roots, (VtPoint){0, 0}, VT_NEWTON_FREE, &(double){start + tooth * gap / 3});
        if (roots->count == roots->capacity || tooth == COMB_TEETH)
            solve(search, roots);
    }
}

/* Returns the hits of the cycle that has fewest. */
static guint search_everywhere(Search *search, guint starts, const VtEquilibria *earlier)
{
    const VtSystem *system = search->system;
    VtPlane plane = vt_plane_fixed(system, search->values);
    g_autoptr(VtNewton) newton = search->newton = vt_newton_new(&plane);
    g_autoptr(GArray) hits = search->hits = g_array_new(FALSE, FALSE, sizeof(guint));
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, system->size, starts);
    vt_seeds_scatter(system, search->values, &roots);
    solve(search, &roots);

    for (guint i = 0; earlier && i < earlier->list->len && roots.count < starts / 2; i++)
        vt_roots_add(&roots, (VtPoint){0, 0}, VT_NEWTON_FOLLOW, vt_equilibria_get(earlier, i)->points);
    vt_seeds_along_orbit(system, search->values, search->period == 1 ? 8 : starts / 2, &roots);
    for (guint i = 0; i < search->found->len; i++)
        vt_seeds_surround(((VtCycle *)search->found->pdata[i])->points, &roots);
    solve(search, &roots);
    if (system->size == 1 && search->period == 1 && search->found->len > VT_LIMIT_EQUILIBRIA / 4)
        comb(search, &roots);
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < hits->len; i++)
        fewest = MIN(fewest, g_array_index(hits, guint, i));
    return fewest;
}

void vt_equilibria_keep_nearest(VtEquilibria *equilibria, const double *state, guint count)
{
    if (equilibria->list->len > count) {
        g_ptr_array_sort_with_data(equilibria->list, compare_distances, (gpointer)state);
        g_ptr_array_set_size(equilibria->list, (int)count);
    }
}

VtEquilibria *vt_equilibria_of_one(VtCycle *equilibrium)
{
    VtEquilibria equilibria = {g_ptr_array_new_with_free_func((GDestroyNotify)vt_cycle_free), TRUE};
    g_ptr_array_add(equilibria.list, equilibrium);
    return g_memdup2(&equilibria, sizeof equilibria);
}

VtEquilibria *vt_equilibria_find(const VtSystem *system, const double *values, const VtEquilibria *earlier)
{
    g_autofree double *origin = g_new0(double, system->size);
    g_autoptr(VtCycle) only = system->linear ? vt_cycle_new(system, values, origin, 1) : NULL;
    gboolean unique = only && isfinite(only->spectrum.radius) && vt_all_finite(vt_cycle_point(only, 1), system->size);
    for (guint i = 0; unique && i < system->size; i++)
        unique = hypot(only->eigenvalues[i].re - 1, only->eigenvalues[i].im) > 1e-4;
    if (unique && system->size == 1)
        vt_cycle_judge(only, system, values);
    if (unique)
        return vt_equilibria_of_one(g_steal_pointer(&only));
    Search search = begin_search(system, values, 1);
    g_autofree double *start = g_new(double, system->size);
    vt_system_first_state(system, values, start);
    if (system->tangent) {
        search.curve = vt_continuum_near(system, values, start);
        search_everywhere(&search, count_starts(system->size), earlier);
    }
    for (guint i = search.found->len; search.curve && i-- > 0;)
        if (has_unit_eigenvalue(system->size, ((VtCycle *)search.found->pdata[i])->jacobian))
            g_ptr_array_remove_index(search.found, i);
    VtEquilibria equilibria = {.list = search.found, .isolated = !search.curve};
    vt_equilibria_keep_nearest(&equilibria, start, VT_LIMIT_EQUILIBRIA - (search.curve != NULL));
    if (search.curve) {
        VtCycle *reached = vt_continuum_reached(system, values);
        g_ptr_array_add(search.found, reached ? reached : search.curve);
        if (reached)
            vt_cycle_free(search.curve);
    }
    g_ptr_array_sort_with_data(search.found, compare_cycles, system->model);
    return g_memdup2(&equilibria, sizeof equilibria);
}

void vt_equilibria_free(VtEquilibria *equilibria)
{
    g_ptr_array_unref(equilibria->list);
    g_free(equilibria);
}

const VtCycle *vt_equilibria_default(const VtEquilibria *equilibria, const VtModel *model)
{
    const VtCycle *best = NULL;
    for (guint i = 0; i < equilibria->list->len; i++) {
        const VtCycle *next = vt_equilibria_get(equilibria, i);
        if (!best || vt_state_support(model, next->points) > vt_state_support(model, best->points) ||
            next->spectrum.radius < best->spectrum.radius + VT_MARGINAL)
            best = next;
    }
    return best;
}

const VtCycle *vt_equilibria_nearest(const VtEquilibria *equilibria, const VtModel *model, const double *state)
{
    const VtCycle *best = NULL;
    for (guint i = 0; i < equilibria->list->len; i++) {
        const VtCycle *next = vt_equilibria_get(equilibria, i);
        if (vt_state_same_populations(model, next->points, state) &&
            (!best || compare_distances(&next, &best, (gpointer)state) < 0))
            best = next;
    }
    return best;
}

GPtrArray *vt_cycles_find(const VtSystem *system, const double *values, guint period, VtCoverage *coverage)
{
    Search search = begin_search(system, values, period);
    *coverage = VT_COVERAGE_LIKELY;
    if (!system->tangent)
        return search.found;
    /* Under chaos the number of cycles doubles with each step of the period. */
    guint fewest = search_everywhere(&search, count_starts(system->size) << MIN(period + 1, 8), NULL);
    if (search.curve) {
        *coverage = VT_COVERAGE_CONTINUUM;
        g_ptr_array_add(search.found, search.curve);
    } else if (fewest <= FEW_HITS || search.stretch > STRONG_STRETCH || search.found->len == MOST_CYCLES) {
        *coverage = VT_COVERAGE_DOUBTFUL;
    }
    g_ptr_array_sort_with_data(search.found, compare_cycles, system->model);
    return search.found;
}
