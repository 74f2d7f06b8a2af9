/* The latest states of a block of orbits, and what they show of one of them. */
#pragma once

#include "analysis/plane.h"
#include "engine/machine.h"

#define VT_WATCH_STEPS 64

typedef struct {
    const VtPlane *plane;
    guint size, steps, lane;
    double *scales, *vanishing; /* for each slot */
    const double *start;        /* of the chosen orbit */
    gboolean *gone;             /* its slots that are of a vanishing size throughout, and not rising */
    double *lows, *highs;       /* for each slot, a row of lanes */
    double *history, *values, *matrices;
    VtMachine machine;
} VtWatch;

VtWatch *vt_watch_new(const VtPlane *plane);
void vt_watch_free(VtWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtWatch, vt_watch_free)

/* Advances the first `count` lanes by `steps`, and keeps each state. */
void vt_watch_record(VtWatch *watch, VtBlock *block, guint count, guint steps);
/* The rest speak of this lane. FALSE if its orbit has ended. */
gboolean vt_watch_choose(VtWatch *watch, guint lane, const double *start);

/* The least lag at which each slot that is not gone comes back to within a fraction of its own size, or 0. */
guint vt_watch_first_return(const VtWatch *watch, double tolerance);
/* A lag that is worth closing into a cycle, or 0. */
guint vt_watch_best_lag(const VtWatch *watch);

/* The largest size, in natural scales. */
double vt_watch_peak(const VtWatch *watch);
/* The least size of a population that was there at the start, in vanishing sizes. */
double vt_watch_depth(const VtWatch *watch);
/* Whether one of those is gone. */
gboolean vt_watch_has_extinction(const VtWatch *watch);
/* Whether one climbs from a vanishing size, steadily or by far. */
gboolean vt_watch_has_recovery(const VtWatch *watch);
/* Whether one of several populations falls steadily, or nothing ever turns back. */
gboolean vt_watch_drifts(const VtWatch *watch);

/* Whether a slot that did not start at zero has no digits left. */
gboolean vt_watch_has_sunk(const VtWatch *watch);
/* Whether such a slot would grow if it had any. `point` is the orbit's place in the plane. */
gboolean vt_watch_would_recover(VtWatch *watch, VtPoint point);
/* Whether an orbit that ends within `steps` of `state` first has a population of a vanishing size that would grow. */
gboolean vt_watch_ends_after_trough(VtWatch *watch, VtPoint point, const double *state, guint steps);
/* Whether the cycle that the orbit is on could have drawn it in. */
gboolean vt_watch_can_hold(VtWatch *watch, VtPoint point, guint period);
