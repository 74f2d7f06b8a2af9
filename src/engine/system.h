/* A model with its compiled programs. Immutable and shared. */
#pragma once

#include "engine/program.h"

typedef struct VtSystem VtSystem;

struct VtSystem {
    VtModel *model;
    gboolean linear;
    gboolean piecewise; /* an update has kinks or jumps */
    gboolean jumps;     /* it may have the second */
    gboolean steep;     /* an update has an exponential or a power, so one step can fall below what a double holds */
    guint size;         /* coordinates of the state */
    VtProgram *starts;  /* outputs the model's table of starts */
    VtProgram *map;     /* advances */
    VtProgram *rows;    /* advances, and outputs the derived quantities */
    VtProgram *tangent; /* advances, and outputs the Jacobian by rows; NULL unless the model is autonomous */
    VtProgram *timed;   /* in its place, the same from the generation of the first state; NULL with running sums */
    /* For sweeps: `map` and `tangent` with a guard, the second also carrying a tangent vector. */
    VtProgram *guarded, *stretching;
    VtSystem *random; /* of the model with its random draws, or NULL */
};

VtSystem *vt_system_new(VtModel *model);
VtSystem *vt_system_ref(VtSystem *system);
void vt_system_unref(VtSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtSystem, vt_system_unref)

/* Which output of `starts` gives `slot` in one of the start rows. */
guint vt_system_start_output(const VtSystem *system, guint row, guint slot);

/* The first whole state, which is that of the last start row. */
void vt_system_first_state(const VtSystem *system, const double *values, double *state);
