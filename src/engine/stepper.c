#include "engine/stepper.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

void vt_stepper_init(VtStepper *stepper, const VtSystem *system, const double *values)
{
    const VtModel *model = system->model;
    *stepper = (VtStepper){.system = system,
                           .generation = model->first_generation - 1,
                           .state = g_new0(double, system->size + model->n_totals),
                           .derived = g_new(double, model->n_derived)};
    vt_machine_init(&stepper->starts, system->starts, values);
    vt_machine_init(&stepper->machine, system->rows, values);
}

void vt_stepper_init_random(VtStepper *stepper, const VtSystem *system, const double *values, double stream)
{
    system = system->random ? system->random : system;
    vt_stepper_init(stepper, system, values);
    stepper->machine.registers[system->rows->stream] = stepper->starts.registers[system->starts->stream] = stream;
    /* A start that is computed from others may hold a draw. */
    vt_machine_run(&stepper->starts);
}

void vt_stepper_clear(VtStepper *stepper)
{
    vt_machine_clear(&stepper->starts);
    vt_machine_clear(&stepper->machine);
    g_free(stepper->state);
    g_free(stepper->derived);
}

/* Tells a value that was rounded to nothing from one that is truly zero. */
static gboolean underflows(const VtGraph *graph, VtNode update, const VtLeaves *leaves)
{
    feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
    vt_graph_evaluate(graph, update, leaves);
    return fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
}

gboolean vt_step_underflows(const VtSystem *system, const double *values, const double *state, guint slot)
{
    return underflows(system->model->graph, system->model->next[slot],
                      &(VtLeaves){.sliders = values, .state = state, .totals = NULL, .time = 0});
}

/* Checks the machine's state, which follows the stepper's. */
static gboolean check_next(VtStepper *stepper)
{
    const VtModel *model = stepper->system->model;
    gboolean given = stepper->rows < model->n_start_rows;
    VtLeaves leaves = {.sliders = stepper->machine.registers,
                       .state = stepper->state,
                       .totals = stepper->state + model->n_slots,
                       .time = stepper->generation,
                       .stream = stepper->machine.registers[stepper->machine.program->stream]};
    for (guint i = 0; i < model->n_variables; i++) {
        double value = stepper->machine.state[i];
        VtEnding ending = {.kind = VT_ENDING_NONE, .generation = stepper->generation + 1, .variable = i};
        if (model->variables[i].population && value < 0) {
            ending.kind = VT_ENDING_NEGATIVE;
        } else if (!isfinite(value)) {
            ending.kind = vt_ending_diagnose(
                model->graph, given ? model->starts[stepper->rows * model->n_variables + i] : model->next[i], &leaves);
        } else if (!given && !stepper->underflow.kind && fabs(value) < DBL_MIN && fabs(stepper->state[i]) >= DBL_MIN &&
                   underflows(model->graph, model->next[i], &leaves)) {
            stepper->underflow =
                (VtEnding){.kind = VT_ENDING_UNDERFLOW, .generation = ending.generation, .variable = i};
        }
        if (ending.kind) {
            stepper->ending = ending;
            return FALSE;
        }
    }
    return TRUE;
}

gboolean vt_stepper_next(VtStepper *stepper)
{
    const VtSystem *system = stepper->system;
    VtMachine *machine = &stepper->machine;
    for (guint slot = 0; stepper->rows < system->model->n_start_rows && slot < system->size; slot++)
        machine->state[slot] = vt_machine_output(&stepper->starts, vt_system_start_output(system, stepper->rows, slot));
    if (stepper->ending.kind || !check_next(stepper))
        return FALSE;
    stepper->rows++;
    machine->registers[machine->program->time] = ++stepper->generation;
    memcpy(stepper->state, machine->state, (system->size + system->model->n_totals) * sizeof(double));
    vt_machine_run(machine);
    vt_machine_read_outputs(machine, stepper->derived);
    return TRUE;
}
