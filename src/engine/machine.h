/* Runs a program on one orbit, with the C library's functions. */
#pragma once

#include "engine/program.h"

typedef struct {
    const VtProgram *program;
    double *registers;
    double *state; /* the caller reads and writes this */
} VtMachine;

void vt_machine_init(VtMachine *machine, const VtProgram *program, const double *values);
void vt_machine_clear(VtMachine *machine);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtMachine, vt_machine_clear)

void vt_machine_set_values(VtMachine *machine, const double *values);
void vt_machine_set_state(VtMachine *machine, const double *state);
void vt_machine_run(VtMachine *machine);
void vt_machine_read_outputs(const VtMachine *machine, double *outputs);

static inline double vt_machine_output(const VtMachine *machine, guint i)
{
    return machine->registers[machine->program->outputs[i]];
}
