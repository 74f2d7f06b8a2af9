#include "analysis/equilibria/continuum.h"

#include "analysis/equilibria/cycle.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <float.h>
#include <math.h>

enum { ITERATIONS = 30, ORBIT_STEPS = 20000 };

/* How far along the curve a second equilibrium is sought, as a fraction of the natural scale. */
static const double STRIDE = 0.03;

typedef struct {
    const VtModel *model;
    guint size;
    VtMachine machine;
    double *scale, *matrix, *step, *kernel;
} Search;

/* Gauss–Newton, which copes with a singular system. TRUE at a root where it is singular. */
static gboolean settle(Search *search, double *state)
{
    guint n = search->size;
    for (guint iteration = 0; iteration < ITERATIONS; iteration++) {
        vt_machine_set_state(&search->machine, state);
        vt_machine_run(&search->machine);
        gboolean exact = TRUE;
        for (guint i = 0; i < n; i++) {
            search->step[i] = (state[i] - search->machine.state[i]) / search->scale[i];
            exact &= fabs(state[i] - search->machine.state[i]) <= 8 * DBL_EPSILON * fabs(state[i]);
            for (guint j = 0; j < n; j++)
                search->matrix[i * n + j] =
                    vt_machine_output(&search->machine, i * n + j) * search->scale[j] / search->scale[i] - (i == j);
        }
        if (!vt_all_finite(search->step, n) || !vt_all_finite(search->matrix, n * n))
            return FALSE;
        gboolean singular = vt_matrix_solve_singular(n, search->matrix, search->step, search->kernel);
        if (exact)
            return singular;
        for (guint i = 0; i < n; i++) {
            state[i] += search->step[i] * search->scale[i];
            if (fabs(state[i]) < 1e-14 * search->scale[i])
                state[i] = 0;
        }
    }
    return FALSE;
}

static gboolean in_domain(const Search *search, const double *state)
{
    for (guint i = 0; i < search->size; i++)
        if (fabs(state[i]) > 1e3 * search->scale[i] || (state[i] < 0 && vt_model_slot_is_population(search->model, i)))
            return FALSE;
    return TRUE;
}

static gboolean lies_on_curve(Search *search, double *state)
{
    guint n = search->size;
    if (!settle(search, state) || !in_domain(search, state))
        return FALSE;
    g_autofree double *along = vt_doubles_copy(search->kernel, n);
    g_autofree double *other = g_new(double, n);
    for (int side = -1; side <= 1; side += 2) {
        double moved = 0;
        for (guint i = 0; i < n; i++)
            other[i] = state[i] + side * STRIDE * along[i] * search->scale[i];
        if (!settle(search, other) || !in_domain(search, other))
            continue;
        for (guint i = 0; i < n; i++)
            moved += side * along[i] * (other[i] - state[i]) / search->scale[i];
        if (moved > STRIDE / 2)
            return TRUE;
    }
    return FALSE;
}

static gboolean orbit_comes_to_rest(Search *search, double *state)
{
    vt_machine_set_state(&search->machine, state);
    for (guint step = 0; step < ORBIT_STEPS && vt_all_finite(state, search->size); step++) {
        vt_machine_run(&search->machine);
        gboolean moves = FALSE;
        for (guint i = 0; i < search->size; i++) {
            moves |= !(fabs(search->machine.state[i] - state[i]) <= 4 * DBL_EPSILON * search->scale[i]);
            state[i] = search->machine.state[i];
        }
        if (!moves)
            return TRUE;
    }
    return FALSE;
}

gboolean vt_continuum_find(const VtSystem *system, const double *values, double *state)
{
    guint n = system->size;
    g_autofree double *space = g_new0(double, n *(n + 4));
    Search search = {.model = system->model,
                     .size = n,
                     .scale = space,
                     .step = space + n,
                     .kernel = space + 2 * n,
                     .matrix = space + 4 * n};
    double *reached = space + 3 * n;
    for (guint i = 0; i < n; i++)
        search.scale[i] = vt_natural_scale(system->model, values, i);
    vt_machine_init(&search.machine, system->tangent, values);

    vt_system_first_state(system, values, state);
    memcpy(reached, state, n * sizeof *state);
    gboolean found = lies_on_curve(&search, state);
    if (found && orbit_comes_to_rest(&search, reached)) {
        settle(&search, reached);
        memcpy(state, reached, n * sizeof *state);
    }
    vt_machine_clear(&search.machine);
    return found;
}
