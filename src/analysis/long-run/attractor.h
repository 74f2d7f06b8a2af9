/* What one orbit does in the long run.
 *
 * The orbit is followed in stages that double in length. After each, a near return suggests a period; Newton's method
 * polishes it, it is reduced to its least period, and it counts only if its multipliers allow the orbit to be drawn
 * in. What never settles is judged by its largest Lyapunov exponent. */
#pragma once

#include "analysis/equilibria/cycle.h"
#include "base/pool.h"
#include "engine/ending.h"

typedef enum {
    VT_FATE_EQUILIBRIUM,
    VT_FATE_CYCLE,
    VT_FATE_QUASIPERIODIC,
    VT_FATE_CHAOS,
    VT_FATE_UNBOUNDED,
    VT_FATE_OUT_OF_DOMAIN,
    VT_FATE_UNDECIDED,
} VtFate;

/* Generations to follow at most: within a frame, and where there is time. */
enum { VT_EFFORT_QUICK = 1 << 13, VT_EFFORT_THOROUGH = 1 << 20 };

typedef struct {
    VtFate fate;
    VtCycle *cycle;   /* of an equilibrium or a cycle; unstable if the orbit falls exactly on it */
    double *lyapunov; /* one exponent for each slot, largest first; NULL where there are none */
    VtEnding ending;  /* if the orbit ended */
    gboolean crashes; /* a population falls below what a double holds, without dying out */
    gboolean fades;   /* all tends to zero, where the map is not defined */
} VtAttractor;

VtAttractor *vt_attractor_find(const VtSystem *system, const double *values, guint effort, VtProgress *progress);
/* The equilibrium or cycle that another start reaches, or NULL. */
VtCycle *vt_attractor_cycle_from(const VtSystem *system, const double *values, const double *state, guint effort);
void vt_attractor_free(VtAttractor *attractor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtAttractor, vt_attractor_free)

/* The untranslated word of the command line. */
const char *vt_fate_key(VtFate fate);
