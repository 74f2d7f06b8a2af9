#include "analysis/equilibria/cycle.h"

#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <math.h>

/* Stands for "just above zero" where a slope is 0 × ∞ on the edge of the domain, as for P^(1−m). */
static const double NUDGE = 1e-150;

static void take_limit(VtMachine *machine, const double *state, guint n, double *jacobian)
{
    for (guint i = 0; i < n; i++)
        machine->state[i] = state[i] != 0 ? state[i] : NUDGE;
    machine->registers[machine->program->time] -= 1;
    vt_machine_run(machine);
    for (guint i = 0; i < n * n; i++) {
        double limit = vt_machine_output(machine, i);
        if (isnan(jacobian[i]))
            jacobian[i] = fabs(limit) < 1e-12 ? 0 : fabs(limit) > 1e12 ? limit * INFINITY : limit;
    }
}

VtCycle *vt_cycle_new(const VtSystem *system, const double *values, const double *state, guint period)
{
    guint n = system->size;
    VtCycle *cycle = g_new(VtCycle, 1);
    *cycle = (VtCycle){.size = n,
                       .period = period,
                       .points = g_new(double, (gsize)(period + 1) * n),
                       .jacobian = g_new(double, n *n),
                       .eigenvalues = g_new(VtComplex, n),
                       .determinant = 1};
    g_autofree double *local = g_new(double, 2 * n * n);
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->tangent, values);
    memcpy(cycle->points, state, n * sizeof *state);
    for (guint turn = 0; turn < period; turn++) {
        double *point = cycle->points + (gsize)turn * n;
        vt_machine_set_state(&machine, point);
        vt_machine_run(&machine);
        vt_machine_read_outputs(&machine, local);
        memcpy(point + n, machine.state, n * sizeof *point);
        if (!vt_all_finite(local, n * n))
            take_limit(&machine, point, n, local);
        if (turn > 0)
            vt_matrix_multiply(n, local, cycle->jacobian, local + n * n);
        memcpy(cycle->jacobian, turn > 0 ? local + n * n : local, n * n * sizeof *local);
        cycle->determinant *= vt_matrix_determinant(n, local, 0);
    }
    vt_cycle_measure(cycle);
    return cycle;
}

void vt_cycle_measure(VtCycle *cycle)
{
    guint n = cycle->size;
    double noise = 0, trace = 0;
    cycle->spectrum = vt_spectrum_of(n, cycle->jacobian, cycle->eigenvalues);
    for (guint i = 0; i < n; i++) {
        trace += cycle->jacobian[i * n + i];
        noise += 4 * DBL_EPSILON * fabs(cycle->jacobian[i * n + i]);
    }
    cycle->trace = fabs(trace) < noise ? 0 : trace;
}

VtStability vt_cycle_verdict(const VtCycle *cycle)
{
    return cycle->pull == VT_PULL_UNSAID     ? cycle->spectrum.stability
           : cycle->pull == VT_PULL_ATTRACTS ? VT_STABLE
           : cycle->pull == VT_PULL_REPELS   ? VT_UNSTABLE
                                             : VT_STABILITY_MARGINAL;
}

const char *vt_cycle_behaviour_key(const VtCycle *cycle)
{
    static const char *const keys[] = {
        NULL, "attracting", "repelling", "attracting-from-below", "attracting-from-above", "neutral"};
    VtStability stability = cycle->spectrum.stability;
    return keys[cycle->pull || stability == VT_STABILITY_MARGINAL ? cycle->pull
                : stability == VT_STABLE                          ? VT_PULL_ATTRACTS
                                                                  : VT_PULL_REPELS];
}

void vt_cycle_free(VtCycle *cycle)
{
    g_free(cycle->points);
    g_free(cycle->jacobian);
    g_free(cycle->eigenvalues);
    g_free(cycle);
}

double vt_state_difference(guint size, const double *a, const double *b)
{
    double largest = 0;
    for (guint i = 0; i < size; i++)
        if (a[i] != b[i])
            largest = fmax(largest, fabs(a[i] - b[i]) / fmax(fabs(a[i]), fabs(b[i])));
    return largest;
}

/* A coordinate is measured against its largest value on the cycle, since one point may lie at zero. */
static double *measure(const VtCycle *cycle)
{
    double *scale = g_new0(double, cycle->size);
    for (guint i = 0; i < cycle->period * cycle->size; i++)
        scale[i % cycle->size] = fmax(scale[i % cycle->size], fabs(cycle->points[i]));
    return scale;
}

static gboolean coincide(guint size, const double *a, const double *b, const double *scale, double tolerance)
{
    for (guint i = 0; i < size; i++)
        if (!(fabs(a[i] - b[i]) <= tolerance * scale[i]))
            return FALSE;
    return TRUE;
}

gboolean vt_cycle_passes_through(const VtCycle *cycle, const double *state, double tolerance)
{
    g_autofree double *scale = measure(cycle);
    for (guint i = 0; i < cycle->period; i++)
        if (coincide(cycle->size, vt_cycle_point(cycle, i), state, scale, tolerance))
            return TRUE;
    return FALSE;
}

guint vt_cycle_least_period(const VtCycle *cycle, double tolerance)
{
    g_autofree double *scale = measure(cycle);
    for (guint period = 1; period < cycle->period; period++) {
        gboolean repeats = cycle->period % period == 0;
        for (guint i = period; repeats && i < cycle->period; i++)
            repeats =
                coincide(cycle->size, vt_cycle_point(cycle, i), vt_cycle_point(cycle, i - period), scale, tolerance);
        if (repeats)
            return period;
    }
    return cycle->period;
}

gboolean vt_cycle_is_in_domain(const VtCycle *cycle, const VtModel *model)
{
    for (guint i = 0; i < cycle->period * cycle->size; i++)
        if (!isfinite(cycle->points[i]) ||
            (cycle->points[i] < 0 && vt_model_slot_is_population(model, i % cycle->size)))
            return FALSE;
    return TRUE;
}

guint vt_state_support(const VtModel *model, const double *state)
{
    guint count = 0;
    for (guint i = 0; i < model->n_variables; i++)
        count += state[i] != 0;
    return count;
}

gboolean vt_state_same_populations(const VtModel *model, const double *a, const double *b)
{
    for (guint i = 0; i < model->n_variables; i++)
        if (model->variables[i].population && (a[i] == 0) != (b[i] == 0))
            return FALSE;
    return TRUE;
}
