/* Walks along one orbit, a generation at a time, in constant memory. */
#pragma once

#include "engine/ending.h"
#include "engine/machine.h"
#include "engine/system.h"

typedef struct {
    int generation;
    double *state;   /* of the current row, followed by the running sums before it */
    double *derived; /* of the current row; one that is undefined does not end the orbit */
    VtEnding ending;
    VtEnding underflow; /* the first, if any */

    const VtSystem *system;
    VtMachine starts, machine;
    guint rows;
} VtStepper;

/* The first takes each random draw at its mean, and the second draws it from `stream` (model/graph/random.h). */
void vt_stepper_init(VtStepper *stepper, const VtSystem *system, const double *values);
void vt_stepper_init_random(VtStepper *stepper, const VtSystem *system, const double *values, double stream);
void vt_stepper_clear(VtStepper *stepper);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtStepper, vt_stepper_clear)

/* Moves to the next row, the first one included. FALSE when that row is not good; `ending` then says why. */
gboolean vt_stepper_next(VtStepper *stepper);

/* Whether the step from `state` of an autonomous model rounds this slot to zero, rather than truly giving zero. */
gboolean vt_step_underflows(const VtSystem *system, const double *values, const double *state, guint slot);
