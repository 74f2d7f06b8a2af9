/* What one orbit does in the long run. */
#pragma once

#include "analysis/equilibria/cycle.h"
#include "analysis/long-run/fate.h"
#include "base/pool.h"
#include "engine/ending.h"

/* Generations to follow at most: within a frame, and where there is time. */
enum { VT_EFFORT_QUICK = 1 << 13, VT_EFFORT_THOROUGH = 1 << 20 };

typedef enum { VT_HEADING_UP, VT_HEADING_DOWN, VT_HEADING_SWINGING } VtHeading;

typedef struct {
    VtFate fate;
    /* Of an equilibrium or a cycle; unstable if the orbit falls exactly on it. With seasons, its multipliers are those
     * of a whole number of seasons. Under any other rule that changes it is only a limit, and has none. */
    VtCycle *cycle;
    double *lyapunov;  /* one exponent for each slot, largest first; NULL where there are none */
    VtEnding ending;   /* if the orbit ended */
    gboolean crashes;  /* a population falls below what a double holds, without dying out */
    gboolean trough;   /* or, never settling, to a vanishing size */
    int extinct;       /* a population that was there at the start and dies out, or -1 */
    gboolean fades;    /* all tends to zero, where the map is not defined */
    gboolean reviewed; /* rounding led the doubles astray, and the fate was found in many digits */
    guint season;      /* the period of a rule that changes with the generation and repeats; otherwise 0 */
    VtHeading heading; /* of the largest variable, if it is unbounded */
    guint runaway;     /* that variable */
} VtAttractor;

VtAttractor *vt_attractor_find(const VtSystem *system, const double *values, guint effort, VtProgress *progress);
void vt_attractor_free(VtAttractor *attractor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtAttractor, vt_attractor_free)

/* Makes `cycle`, which it takes, the fate. */
void vt_attractor_settle(VtAttractor *attractor, VtCycle *cycle);

/* The untranslated word of the command line. */
const char *vt_heading_key(VtHeading heading);
