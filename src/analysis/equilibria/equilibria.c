#include "analysis/equilibria/equilibria.h"

#include "analysis/equilibria/continuum.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "base/number.h"
#include "engine/machine.h"

#include <float.h>
#include <math.h>

enum { ITERATIONS = 70, MOST_CYCLES = 4096 };

/* A root that rounding leaves this undetermined is an artefact of rounding. */
static const double SPURIOUS = 1e-3;
/* Two roots are one if they are this near, or within a few times their uncertainty. */
static const double SAME_ROOT = 1e-9, UNCERTAINTY_MARGIN = 30;

typedef struct {
    const VtSystem *system;
    const double *values;
    guint period;
    VtNewton *newton;
    GPtrArray *found;
} Search;

static double residual(VtMachine *machine, const double *state, guint size)
{
    vt_machine_set_state(machine, state);
    vt_machine_run(machine);
    return vt_all_finite(machine->state, size) ? vt_state_difference(size, state, machine->state) : INFINITY;
}

void vt_equilibrium_round(const VtSystem *system, const double *values, double *state, double uncertainty)
{
    guint n = system->size;
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    double *rounded = g_newa(double, n), best = residual(&machine, state, n);
    for (int digits = 2; digits <= 14; digits += 3) {
        for (guint i = 0; i < n; i++)
            rounded[i] = state[i] == 0 ? 0 : vt_number_snap(state[i], pow(10, floor(log10(fabs(state[i]))) - digits));
        if (vt_state_difference(n, state, rounded) <= UNCERTAINTY_MARGIN * uncertainty &&
            residual(&machine, rounded, n) <= fmax(best, DBL_EPSILON)) {
            memcpy(state, rounded, n * sizeof *state);
            return;
        }
    }
}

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
    for (guint i = 0; i < search->found->len; i++)
        if (vt_cycle_passes_through(search->found->pdata[i], state, tolerance))
            return TRUE;
    return FALSE;
}

static void consider(Search *search, VtRoot *root)
{
    guint n = search->system->size;
    sweep_dust(root, n);
    if (is_known(search, root->state, SAME_ROOT))
        return;
    double uncertainty = vt_root_uncertainty(n, root);
    double tolerance = fmax(SAME_ROOT, UNCERTAINTY_MARGIN * uncertainty);
    if (!(uncertainty < SPURIOUS) || is_known(search, root->state, tolerance))
        return;
    if (search->period == 1)
        vt_equilibrium_round(search->system, search->values, root->state, uncertainty);
    g_autoptr(VtCycle) cycle = vt_cycle_new(search->system, search->values, root->state, search->period);
    if (vt_cycle_is_in_domain(cycle, search->system->model) &&
        vt_cycle_least_period(cycle, tolerance) == search->period)
        g_ptr_array_add(search->found, g_steal_pointer(&cycle));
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

static GPtrArray *search_everywhere(const VtSystem *system, const double *values, guint period, guint starts,
                                    const VtEquilibria *earlier)
{
    VtPlane plane = vt_plane_fixed(system, values);
    g_autoptr(VtNewton) newton = vt_newton_new(&plane);
    Search search = {.system = system,
                     .values = values,
                     .period = period,
                     .newton = newton,
                     .found = g_ptr_array_new_with_free_func((GDestroyNotify)vt_cycle_free)};
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, system->size, starts);
    vt_seeds_scatter(system, values, &roots);
    solve(&search, &roots);

    for (guint i = 0; earlier && i < earlier->list->len && roots.count < starts / 2; i++)
        vt_roots_add(&roots, (VtPoint){0, 0}, VT_NEWTON_FOLLOW, vt_equilibria_get(earlier, i)->points);
    vt_seeds_along_orbit(system, values, period == 1 ? 8 : starts / 2, &roots);
    for (guint i = 0; i < search.found->len; i++)
        vt_seeds_surround(((VtCycle *)search.found->pdata[i])->points, &roots);
    solve(&search, &roots);
    return search.found;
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
    if (unique)
        return vt_equilibria_of_one(g_steal_pointer(&only));
    VtEquilibria *equilibria = g_new(VtEquilibria, 1);
    g_autofree double *state = g_new(double, system->size);
    equilibria->isolated = !system->tangent || !vt_continuum_find(system, values, state);
    if (!system->tangent || !equilibria->isolated) {
        equilibria->list = g_ptr_array_new_with_free_func((GDestroyNotify)vt_cycle_free);
        if (system->tangent)
            g_ptr_array_add(equilibria->list, vt_cycle_new(system, values, state, 1));
        return equilibria;
    }
    equilibria->list = search_everywhere(system, values, 1, count_starts(system->size), earlier);
    if (equilibria->list->len > VT_LIMIT_EQUILIBRIA) {
        vt_system_first_state(system, values, state);
        g_ptr_array_sort_with_data(equilibria->list, compare_distances, state);
        g_ptr_array_set_size(equilibria->list, VT_LIMIT_EQUILIBRIA);
    }
    g_ptr_array_sort_with_data(equilibria->list, compare_cycles, system->model);
    return equilibria;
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
            next->spectrum.radius < best->spectrum.radius)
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

GPtrArray *vt_cycles_find(const VtSystem *system, const double *values, guint period)
{
    if (!system->tangent)
        return g_ptr_array_new();
    /* Under chaos the number of cycles doubles with each step of the period. */
    GPtrArray *cycles =
        search_everywhere(system, values, period, count_starts(system->size) << MIN(period + 1, 8), NULL);
    g_ptr_array_sort_with_data(cycles, compare_cycles, system->model);
    return cycles;
}
