#include "engine/system.h"

#include "engine/machine.h"
#include "model/linearity.h"

static void note_operations(VtSystem *system)
{
    const VtModel *model = system->model;
    g_autofree guint8 *needed = vt_graph_reach(model->graph, model->next, model->n_slots);
    for (VtNode node = 0; node < vt_graph_size(model->graph); node++) {
        const VtExpression *e = vt_graph_get(model->graph, node);
        if (!needed[node] || !(e->uses & VT_USES_STATE))
            continue;
        system->jumps |= (e->op >= VT_OP_FLOOR && e->op <= VT_OP_ROUND) || (e->op >= VT_OP_MOD && e->op <= VT_OP_NE);
        system->piecewise |= system->jumps || e->op == VT_OP_ABS || e->op == VT_OP_MIN || e->op == VT_OP_MAX;
        system->steep |= e->op == VT_OP_EXP || e->op == VT_OP_POW;
    }
}

VtSystem *vt_system_new(VtModel *model)
{
    g_autofree VtNode *derived = g_new(VtNode, model->n_derived);
    for (guint i = 0; i < model->n_derived; i++)
        derived[i] = model->derived[i].node;
    VtSystem *system = g_atomic_rc_box_new0(VtSystem);
    system->model = vt_model_ref(model);
    system->size = model->n_slots;
    system->linear = vt_model_is_linear(model);
    system->starts = vt_program_new(model, model->starts, model->n_start_rows * model->n_variables, FALSE);
    system->map = vt_program_new(model, NULL, 0, TRUE);
    system->rows = vt_program_new(model, derived, model->n_derived, TRUE);
    system->guarded = vt_program_new(model, NULL, 0, TRUE);
    vt_program_guard(system->guarded, model);
    if (model->autonomous) {
        system->tangent = vt_program_new(model, model->jacobian, model->n_slots * model->n_slots, TRUE);
        system->stretching = vt_program_new(model, model->jacobian, model->n_slots * model->n_slots, TRUE);
        vt_program_guard(system->stretching, model);
        vt_program_carry_vector(system->stretching, model);
    } else if (model->jacobian) {
        system->timed = vt_program_new(model, model->jacobian, model->n_slots * model->n_slots, TRUE);
        system->timed->initial[system->timed->time] = model->first_generation + (int)model->n_start_rows - 1;
    }
    note_operations(system);
    system->random = model->random ? vt_system_new(model->random) : NULL;
    return system;
}

VtSystem *vt_system_ref(VtSystem *system)
{
    return g_atomic_rc_box_acquire(system);
}

static void clear_system(gpointer data)
{
    VtSystem *system = data;
    vt_program_free(system->starts);
    vt_program_free(system->map);
    vt_program_free(system->rows);
    g_clear_pointer(&system->tangent, vt_program_free);
    g_clear_pointer(&system->timed, vt_program_free);
    vt_program_free(system->guarded);
    g_clear_pointer(&system->stretching, vt_program_free);
    g_clear_pointer(&system->random, vt_system_unref);
    vt_model_unref(system->model);
}

void vt_system_unref(VtSystem *system)
{
    g_atomic_rc_box_release_full(system, clear_system);
}

guint vt_system_start_output(const VtSystem *system, guint row, guint slot)
{
    VtSlot term = system->model->slots[slot];
    return (row - MIN(term.lag, row)) * system->model->n_variables + term.variable;
}

void vt_system_first_state(const VtSystem *system, const double *values, double *state)
{
    g_auto(VtMachine) starts;
    vt_machine_init(&starts, system->starts, values);
    for (guint slot = 0; slot < system->size; slot++)
        state[slot] = vt_machine_output(&starts, vt_system_start_output(system, system->model->n_start_rows - 1, slot));
}
