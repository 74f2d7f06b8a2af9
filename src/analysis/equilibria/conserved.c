#include "analysis/equilibria/conserved.h"

#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <math.h>

enum { TRIALS = 8 };
/* Relative changes: one that is rounding, and a weight that is. */
static const double UNCHANGED = 1e-11, NO_WEIGHT = 1e-7;

static void place(const VtSystem *system, const double *values, guint trial, double *state)
{
    for (guint i = 0; i < system->size; i++)
        state[i] =
            vt_natural_scale(system->model, values, i) * (0.5 + 0.4 * sin(1 + 2.3 * trial + 1.1 * i * (trial + 1)));
}

static int find_derived(const VtSystem *system, const double *values)
{
    const VtModel *model = system->model;
    g_autofree double *before = g_new(double, model->n_derived), *first = g_new(double, model->n_derived);
    g_autofree guint8 *changes = g_new0(guint8, model->n_derived), *varies = g_new0(guint8, model->n_derived);
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->rows, values);
    for (guint trial = 0; trial < TRIALS; trial++) {
        place(system, values, trial, machine.state);
        vt_machine_run(&machine);
        vt_machine_read_outputs(&machine, before);
        vt_machine_run(&machine);
        for (guint i = 0; i < model->n_derived; i++) {
            first[i] = trial ? first[i] : before[i];
            changes[i] |= !(fabs(vt_machine_output(&machine, i) - before[i]) <= UNCHANGED * fabs(before[i]));
            varies[i] |= fabs(before[i] - first[i]) > NO_WEIGHT * fabs(first[i]);
        }
    }
    for (guint i = 0; i < model->n_derived; i++)
        if (varies[i] && !changes[i])
            return (int)i;
    return -1;
}

/* The weights are at right angles to every step: those of the first trials give them, and the others check them. */
static gboolean find_weights(const VtSystem *system, const double *values, gboolean of_logarithms, double *weights)
{
    guint n = system->size;
    double steps[(VT_LIMIT_CONSERVED + TRIALS) * VT_LIMIT_CONSERVED], before[VT_LIMIT_CONSERVED] = {0};
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    for (guint trial = 0; trial < n + TRIALS; trial++) {
        place(system, values, trial, before);
        vt_machine_set_state(&machine, before);
        vt_machine_run(&machine);
        for (guint i = 0; i < n; i++)
            steps[trial * n + i] = of_logarithms
                                       ? log(machine.state[i] / before[i])
                                       : (machine.state[i] - before[i]) / vt_natural_scale(system->model, values, i);
    }
    if (!vt_all_finite(steps, (n + TRIALS) * n) || vt_matrix_solve_singular(n, steps, before, weights) != 1)
        return FALSE;
    for (guint trial = n; trial < n + TRIALS; trial++) {
        double change = 0;
        for (guint i = 0; i < n; i++)
            change += weights[i] * steps[trial * n + i];
        if (fabs(change) > UNCHANGED)
            return FALSE;
    }
    double least = INFINITY, first = 0;
    for (guint i = 0; i < n; i++) {
        weights[i] *= fabs(weights[i]) > NO_WEIGHT;
        weights[i] /= of_logarithms ? 1 : vt_natural_scale(system->model, values, i);
        least = weights[i] != 0 ? fmin(least, fabs(weights[i])) : least;
        first = first != 0 ? first : weights[i];
    }
    for (guint i = 0; i < n; i++)
        weights[i] /= copysign(least, first);
    return TRUE;
}

VtConserved vt_conserved_find(const VtSystem *system, const double *values)
{
    int derived = find_derived(system, values);
    VtConserved found = {.kind = derived < 0 ? VT_CONSERVED_NOTHING : VT_CONSERVED_DERIVED, .derived = (guint)derived};
    guint n = system->size;
    if (found.kind || n < 2 || n > VT_LIMIT_CONSERVED || n > system->model->n_variables)
        return found;
    found.kind = find_weights(system, values, FALSE, found.weights)  ? VT_CONSERVED_SUM
                 : find_weights(system, values, TRUE, found.weights) ? VT_CONSERVED_PRODUCT
                                                                     : VT_CONSERVED_NOTHING;
    return found;
}

gboolean vt_keeps_area(const VtSystem *system, const double *values)
{
    guint n = system->size;
    g_autofree double *before = g_new(double, n *(n + 1));
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->tangent, values);
    gboolean plain = TRUE, logarithmic = TRUE;
    for (guint trial = 0; trial < 2 * TRIALS && (plain || logarithmic); trial++) {
        place(system, values, trial, before);
        /* A map made of pieces may contract only near zero, or far away. */
        for (guint i = 0; i < n && trial >= TRIALS; i++)
            before[i] *= pow(2, 1.0 * trial - 1.75 * TRIALS);
        vt_machine_set_state(&machine, before);
        vt_machine_run(&machine);
        vt_machine_read_outputs(&machine, before + n);
        double factor = vt_matrix_determinant(n, before + n, 0);
        plain &= fabs(fabs(factor) - 1) < UNCHANGED;
        for (guint i = 0; i < n; i++)
            factor *= before[i] / machine.state[i];
        logarithmic &= n > 1 && fabs(fabs(factor) - 1) < UNCHANGED;
    }
    return plain || logarithmic;
}
