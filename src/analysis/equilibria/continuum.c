#include "analysis/equilibria/continuum.h"

#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"
#include "engine/precise.h"

#include <float.h>
#include <math.h>

enum { ITERATIONS = 30, ORBIT_STEPS = 20000, BITS = 256 };

/* Fractions of the scale: how far along the curve a second equilibrium is sought, how far the search may stray, a
 * coordinate that is only rounding, and a step off a kink. */
static const double STRIDE = 0.03, FARTHEST = 1e3, DUST = 1e-14, BESIDE = 1e-9;
/* Along a true curve nothing moves. What many digits still show there is the square of the doubles' rounding. */
static const double STILL = 1e-26;

struct VtSettler {
    const VtModel *model;
    const double *values;
    guint size, free;
    VtMachine machine;
    double *scale, *matrix, *step, *kernel;
};

VtSettler *vt_settler_new(const VtSystem *system, const double *values)
{
    guint n = system->size;
    VtSettler *settler = g_new(VtSettler, 1);
    double *space = g_new0(double, n *(n + 3));
    *settler = (VtSettler){.model = system->model,
                           .values = values,
                           .size = n,
                           .scale = space,
                           .step = space + n,
                           .kernel = space + 2 * n,
                           .matrix = space + 3 * n};
    for (guint i = 0; i < n; i++)
        settler->scale[i] = vt_natural_scale(system->model, values, i);
    vt_machine_init(&settler->machine, system->tangent, values);
    return settler;
}

void vt_settler_free(VtSettler *settler)
{
    vt_machine_clear(&settler->machine);
    g_free(settler->scale);
    g_free(settler);
}

static gboolean in_domain(const VtSettler *settler, const double *state)
{
    for (guint i = 0; i < settler->size; i++)
        if (state[i] < 0 && vt_model_slot_is_population(settler->model, i))
            return FALSE;
    return TRUE;
}

static gboolean settle(VtSettler *settler, double *state)
{
    guint n = settler->size;
    const double *scale = settler->scale;
    for (guint iteration = 0; iteration < ITERATIONS; iteration++) {
        vt_machine_set_state(&settler->machine, state);
        vt_machine_run(&settler->machine);
        gboolean exact = TRUE;
        for (guint i = 0; i < n; i++) {
            double explained = fabs(state[i]);
            settler->step[i] = (state[i] - settler->machine.state[i]) / scale[i];
            for (guint j = 0; j < n; j++) {
                double slope = vt_machine_output(&settler->machine, i * n + j);
                settler->matrix[i * n + j] = slope * scale[j] / scale[i] - (i == j);
                explained += fabs(slope * state[j]);
            }
            exact &= fabs(state[i] - settler->machine.state[i]) <= 4 * DBL_EPSILON * explained;
        }
        if (!vt_all_finite(settler->step, n) || !vt_all_finite(settler->matrix, n * n))
            return FALSE;
        settler->free = vt_matrix_solve_singular(n, settler->matrix, settler->step, settler->kernel);
        if (exact)
            return in_domain(settler, state);
        for (guint i = 0; i < n; i++) {
            state[i] += settler->step[i] * scale[i];
            if (fabs(state[i]) < DUST * scale[i])
                state[i] = 0;
        }
    }
    return FALSE;
}

gboolean vt_settler_settle(VtSettler *settler, const double *values, double *state, double *jacobian, guint *free)
{
    vt_machine_set_values(&settler->machine, values);
    if (!settle(settler, state))
        return FALSE;
    vt_machine_read_outputs(&settler->machine, jacobian);
    *free = settler->free;
    return TRUE;
}

/* Doubles also stand still where a step is too small for them, as x + exp(−x) does past 37. The state has just been
 * settled. */
static gboolean is_really_still(VtSettler *settler, const double *state)
{
    guint n = settler->size;
    g_autofree double *moves = g_new0(double, n *(n + 2));
    double *across = moves + n, *transposed = across + n, drift = 0;
    for (guint i = 0; i < n * n; i++)
        transposed[i] = settler->matrix[i % n * n + i / n];
    vt_matrix_solve_singular(n, transposed, moves, across);
    g_autoptr(VtPrecise) precise = vt_precise_new(settler->model, settler->values, NULL, BITS);
    if (!vt_precise_measure_step(precise, state, moves))
        return FALSE;
    for (guint i = 0; i < n; i++)
        drift += across[i] * moves[i] / settler->scale[i];
    return fabs(drift) <= (n > 1 ? STILL : 0);
}

/* `along` is a direction that the Jacobian at `state` leaves unchanged. */
static gboolean has_neighbour(VtSettler *settler, const double *state, const double *along)
{
    guint n = settler->size;
    g_autofree double *other = g_new(double, n);
    for (int side = -1; side <= 1; side += 2) {
        double moved = 0;
        for (guint i = 0; i < n; i++)
            other[i] = state[i] + side * STRIDE * along[i] * settler->scale[i];
        if (!settle(settler, other) || !settler->free)
            continue;
        for (guint i = 0; i < n; i++)
            moved += side * along[i] * (other[i] - state[i]) / settler->scale[i];
        if (moved > STRIDE / 2 && is_really_still(settler, other))
            return TRUE;
    }
    return FALSE;
}

VtSpectrum vt_spectrum_across(guint size, const VtComplex *eigenvalues, guint free)
{
    if (free >= size)
        return vt_spectrum_from(1, &(VtComplex){1, 0});
    VtComplex *rest = memcpy(g_newa(VtComplex, size), eigenvalues, size * sizeof *eigenvalues);
    for (; free > 0; free--) {
        guint nearest = 0;
        for (guint i = 1; i < size; i++)
            if (hypot(rest[i].re - 1, rest[i].im) < hypot(rest[nearest].re - 1, rest[nearest].im))
                nearest = i;
        size--;
        memmove(rest + nearest, rest + nearest + 1, (size - nearest) * sizeof *rest);
    }
    return vt_spectrum_from(size, rest);
}

static VtCycle *find_near(const VtSystem *system, const double *values, const double *state)
{
    guint n = system->size;
    g_autoptr(VtSettler) settler = vt_settler_new(system, values);
    g_autofree double *rest = vt_doubles_copy(state, n);
    for (guint i = 0; i < n; i++)
        settler->scale[i] = fmax(settler->scale[i], fabs(state[i]));
    if (!settle(settler, rest) || !settler->free)
        return NULL;
    for (guint i = 0; i < n; i++)
        if (fabs(rest[i]) > FARTHEST * settler->scale[i])
            return NULL;
    guint free = settler->free;
    g_autofree double *along = vt_doubles_copy(settler->kernel, n);
    if (!has_neighbour(settler, rest, along))
        return NULL;
    VtCycle *cycle = vt_cycle_new(system, values, rest, 1);
    cycle->free = free;
    cycle->across = vt_spectrum_across(n, cycle->eigenvalues, free);
    cycle->pull = free == n                                ? VT_PULL_NEUTRAL
                  : cycle->across.stability == VT_STABLE   ? VT_PULL_ATTRACTS
                  : cycle->across.stability == VT_UNSTABLE ? VT_PULL_REPELS
                                                           : VT_PULL_UNSAID;
    return cycle;
}

VtCycle *vt_continuum_near(const VtSystem *system, const double *values, const double *state)
{
    guint n = system->size;
    VtCycle *cycle = find_near(system, values, state);
    /* Where a curve ends on a kink, the slope is that of the other side. */
    for (int side = -1; !cycle && system->piecewise && side <= 1; side += 2) {
        g_autofree double *beside = g_new(double, n);
        for (guint i = 0; i < n; i++)
            beside[i] = state[i] + side * BESIDE * vt_natural_scale(system->model, values, i);
        g_autoptr(VtCycle) here = vt_cycle_new(system, values, state, 1);
        cycle =
            vt_state_difference(n, state, vt_cycle_point(here, 1)) < DUST ? find_near(system, values, beside) : NULL;
        if (cycle)
            memcpy(cycle->points, here->points, 2 * n * sizeof *state);
    }
    return cycle;
}

VtCycle *vt_continuum_reached(const VtSystem *system, const double *values)
{
    guint n = system->size;
    g_autofree double *state = g_new(double, 2 * n);
    double *scale = state + n;
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    vt_system_first_state(system, values, state);
    vt_machine_set_state(&machine, state);
    for (guint i = 0; i < n; i++)
        scale[i] = fabs(state[i]);
    for (guint step = 0; step < ORBIT_STEPS && vt_all_finite(state, n); step++) {
        vt_machine_run(&machine);
        gboolean moves = FALSE;
        for (guint i = 0; i < n; i++) {
            moves |= !(fabs(machine.state[i] - state[i]) <= 4 * DBL_EPSILON * scale[i]);
            state[i] = machine.state[i];
            scale[i] = fmax(scale[i], fabs(state[i]));
        }
        if (!moves)
            return vt_continuum_near(system, values, state);
    }
    return NULL;
}
