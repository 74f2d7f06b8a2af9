#include "analysis/equilibria/conserved.h"

#include "analysis/equilibria/seeds.h"
#include "engine/machine.h"

#include <math.h>

int vt_conserved_find(const VtSystem *system, const double *values)
{
    enum { TRIALS = 6 };
    const VtModel *model = system->model;
    g_autofree double *before = g_new(double, model->n_derived), *first = g_new(double, model->n_derived);
    g_autofree guint8 *changes = g_new0(guint8, model->n_derived), *varies = g_new0(guint8, model->n_derived);
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->rows, values);
    for (guint trial = 0; trial < TRIALS; trial++) {
        for (guint i = 0; i < system->size; i++)
            machine.state[i] =
                vt_natural_scale(model, values, i) * (0.5 + 0.4 * sin(1 + 2.3 * trial + 1.1 * i * (trial + 1)));
        vt_machine_run(&machine);
        vt_machine_read_outputs(&machine, before);
        vt_machine_run(&machine);
        for (guint i = 0; i < model->n_derived; i++) {
            first[i] = trial ? first[i] : before[i];
            changes[i] |= !(fabs(vt_machine_output(&machine, i) - before[i]) <= 1e-12 * fabs(before[i]));
            varies[i] |= fabs(before[i] - first[i]) > 1e-6 * fabs(first[i]);
        }
    }
    for (guint i = 0; i < model->n_derived; i++)
        if (varies[i] && !changes[i])
            return (int)i;
    return -1;
}
