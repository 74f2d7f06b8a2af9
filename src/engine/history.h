/* The generations of a lattice, in any order and in bounded memory. Some are kept, ever further apart as the history
 * grows, and the others are computed again from those. The next generation always costs one step.
 *
 * Any thread may use a history. Only vt_history_obtain() and vt_history_unref() are sure not to wait for another. */
#pragma once

#include "base/pool.h"
#include "engine/lattice.h"
#include "engine/orbit.h"

/* For the generations that are kept. The first is kept whatever its size. */
#define VT_HISTORY_BYTES ((gsize)192 << 20)

typedef struct VtHistory VtHistory;

/* All who ask for the same landscape share one history, for as long as any of them holds it. */
VtHistory *vt_history_obtain(const VtLandscape *landscape);
/* One that is shared with nobody. */
VtHistory *vt_history_new(const VtLandscape *from);
void vt_history_unref(VtHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtHistory, vt_history_unref)

gboolean vt_landscape_equal(const VtLandscape *a, const VtLandscape *b);
gsize vt_history_kept_bytes(VtHistory *history);

/* When to give what there is, on the monotonic clock. */
#define VT_NO_DEADLINE G_MAXINT64

/* One variable in every patch, at one generation. */
typedef struct {
    guint row;
    gboolean reached; /* it is the row that was asked for, or else the last good one */
    VtEnding ending;  /* in the second case */
    guint columns, rows;
    double *values;
    VtSpread usual; /* averaged over the latest generations, so that it changes smoothly */
} VtGridSnapshot;

VtGridSnapshot *vt_history_snapshot(VtHistory *history, guint row, guint variable, gint64 deadline,
                                    const VtProgress *progress);
void vt_grid_snapshot_free(VtGridSnapshot *snapshot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtGridSnapshot, vt_grid_snapshot_free)

/* The whole grid through time. */
typedef struct {
    VtOrbit *means;  /* of the variables alone */
    gboolean whole;  /* it goes as far as was asked, or as the lattice does */
    gboolean frozen; /* in the end the patches differ from each other, and no longer change */
} VtCourse;

VtCourse *vt_history_course(VtHistory *history, guint steps, gint64 deadline, const VtProgress *progress);
void vt_course_free(VtCourse *course);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtCourse, vt_course_free)
