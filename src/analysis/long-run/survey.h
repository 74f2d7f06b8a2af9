/* The long run at many points of a plane: attractor.h's question, answered a block at a time.
 *
 * Orbits run in stages that double in length, and leave the block once they have ended or come back to where they
 * were. The rest are judged by their largest Lyapunov exponent; where that is not positive, Newton's method looks for
 * a stable cycle whose own exponent explains it. An orbit that drifts is first given up to 16 times as long. */
#pragma once

#include "analysis/long-run/attractor.h"
#include "analysis/long-run/watch.h"
#include "analysis/sweep.h"

#define VT_SURVEY_LONGEST_PERIOD VT_WATCH_STEPS

typedef struct {
    guint transient, keep; /* the most steps to wait for a return, and those over which the exponent is measured */
    /* Hands whatever is not plain to vt_attractor_find(), and gives cycles their exponents. Without it, every orbit
     * that ends is out of the domain. */
    gboolean thorough;
} VtSurveyPlan;

typedef struct {
    VtFate fate;
    guint period; /* 0 unless it is known */
    double lyapunov;
    gboolean extinction; /* a population that was there at the start dies out */
    gboolean survivors;  /* but not all do */
    gboolean trough;     /* one falls to a vanishing size, and comes back or would */
} VtFinding;

VtFinding vt_finding_of(const VtAttractor *attractor);

/* The system must be autonomous. `states`, unless NULL, gets a point on each attractor. FALSE if it was cancelled. */
gboolean vt_survey(const VtPlane *plane, VtSurveyPlan plan, const VtPoint *points, guint count, VtFinding *findings,
                   double *states, VtProgress *progress);

/* The same over a grid of cell centres, by rows from the top. `take` is called for each band of cells, in order and on
 * the calling thread, so memory does not grow with the grid. */
typedef void (*VtSurveyTake)(guint first, guint count, const VtFinding *findings, const double *states, gpointer data);
gboolean vt_survey_grid(const VtPlane *plane, VtSurveyPlan plan, guint columns, guint rows, VtSurveyTake take,
                        gpointer data, VtProgress *progress);
VtPoint vt_survey_cell(const VtPlane *plane, guint columns, guint rows, guint cell);
