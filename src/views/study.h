/* What every view of a scenario shares: its orbit, its equilibria and its long run. A study is quick enough to make
 * for each frame; what is slower comes later, as a deepening. For the main thread only. */
#pragma once

#include "analysis/attractor.h"
#include "analysis/audit.h"
#include "analysis/equilibria.h"
#include "analysis/linear.h"
#include "engine/ensemble.h"
#include "engine/film.h"
#include "engine/worker.h"
#include "scenario/scenario.h"

/* A run to compare with: a pinned one, or the overlaid model's. */
typedef struct {
    const VtSystem *system;
    double *values;
    VtOrbit *orbit;
    char *label; /* markup */
} VtGhost;

enum { VT_SAMPLE_RUNS = 4 };

typedef struct {
    const VtScenario *scenario; /* its panels may be out of date */
    VtOrbit *orbit;
    double *logarithms; /* of the orbit, once it is in extended range; otherwise NULL */
    int horizon;        /* the row from which rounding has taken over, or -1 */
    VtEquilibria *equilibria;
    const VtCycle *followed; /* one of them, or NULL */
    VtAttractor *attractor;
    VtLinear *linear; /* NULL unless the model is linear; for a large one, whole only once deepened */
    gboolean deepened;

    guint n_ghosts;
    VtGhost ghosts[VT_LIMIT_PINNED + 1];
    VtOrbit *twin, *linearised;

    /* With random draws, `orbit` is the first run, while the equilibria and the attractor belong to `mean_orbit`. */
    VtOrbit *mean_orbit;
    VtEnsemble *ensemble; /* NULL for one run; until the deepening, it may have fewer than were asked for */
    guint n_samples;
    VtOrbit *samples[VT_SAMPLE_RUNS];

    /* On a grid, all of the above is for one patch alone. */
    VtFilm *film;     /* held so that all panels and frames share it */
    VtCourse *course; /* NULL without a grid, and for a large one until the deepening */
} VtStudy;

/* `earlier` may be NULL. */
VtStudy *vt_study_new(const VtScenario *scenario, const VtStudy *earlier);
void vt_study_free(VtStudy *study);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtStudy, vt_study_free)

/* How many rows there are to play through. */
guint vt_study_rows(const VtStudy *study);

/* A reference to the film of the scenario's grid. */
VtFilm *vt_scenario_film(const VtScenario *scenario);

/* The orbit from a start VT_TWIN_DISTANCE away. */
#define VT_TWIN_DISTANCE 1e-6
const VtOrbit *vt_study_twin(VtStudy *study);
/* The orbit of the linearisation at the followed equilibrium, without derived quantities. NULL if there is none. */
const VtOrbit *vt_study_linearised(VtStudy *study);

/* The column of a ghost's orbit that answers to one of the study's, or -1. */
int vt_ghost_column(const VtGhost *ghost, const VtModel *model, guint column);

/* The equilibrium that the user picked, carried to `values`, in `state`. FALSE if none is picked or it is lost. */
gboolean vt_scenario_carry_pick(const VtScenario *scenario, const double *values, double *state);

/* The slow part: the audit in many digits, a longer look at the attractor, all the runs, and the grid's course. Its
 * input is a reference to the scenario, and vt_study_deepen() takes its result. */
extern const VtWork vt_deepening;
void vt_study_deepen(VtStudy *study, gpointer result);
void vt_study_deepen_now(VtStudy *study);
