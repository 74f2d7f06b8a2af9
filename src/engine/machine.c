#include "engine/machine.h"

#include "model/graph/operation.h"

static void execute(const VtInstruction *at, const VtInstruction *end, double *registers)
{
    for (; at < end; at++) {
        double a = registers[at->operands[0]], b = registers[at->operands[1]];
        double c = registers[at->operands[2]], d = registers[at->operands[3]];
        double *target = &registers[at->target];
        switch (at->code) {
        case VT_CODE_COPY: *target = a; break;
        case VT_CODE_GUARD: *target = a < 0 ? NAN : a; break;
        case VT_CODE_MUL_EXP: *target = a * exp(b); break;
#define FUSED(name, value)                                                                                             \
    case VT_CODE_##name: *target = (value); break;
            VT_FUSIONS(FUSED)
#undef FUSED
        default: *target = vt_op_evaluate((VtOp)at->code, a, b, c); break;
        }
    }
}

void vt_machine_init(VtMachine *machine, const VtProgram *program, const double *values)
{
    machine->program = program;
    machine->registers = g_memdup2(program->initial, program->n_registers * sizeof(double));
    machine->state = machine->registers + program->state;
    vt_machine_set_values(machine, values);
}

void vt_machine_clear(VtMachine *machine)
{
    g_clear_pointer(&machine->registers, g_free);
}

void vt_machine_set_values(VtMachine *machine, const double *values)
{
    const VtProgram *program = machine->program;
    memcpy(machine->registers, values, program->n_sliders * sizeof(double));
    execute(program->code, program->code + program->n_setup, machine->registers);
}

void vt_machine_set_state(VtMachine *machine, const double *state)
{
    memcpy(machine->state, state, (machine->program->totals - machine->program->state) * sizeof(double));
}

void vt_machine_run(VtMachine *machine)
{
    const VtProgram *program = machine->program;
    execute(program->code + program->n_setup, program->code + program->n_code, machine->registers);
}

void vt_machine_read_outputs(const VtMachine *machine, double *outputs)
{
    for (guint i = 0; i < machine->program->n_outputs; i++)
        outputs[i] = vt_machine_output(machine, i);
}
