/* Spreads independent tiles of work over the cores. */
#pragma once

#include <glib.h>

/* Shared between a computation and whoever waits for it. Every function takes NULL for work that nobody watches. */
typedef struct {
    int cancelled;
    int done, total; /* tiles of the current stage */
    int part, parts; /* of a job that has several, each with stages of its own */
} VtProgress;

void vt_progress_cancel(VtProgress *progress);
gboolean vt_progress_is_cancelled(const VtProgress *progress);
/* Announces the tiles of several calls to vt_pool_run(), which then count as one stage. */
void vt_progress_expect(VtProgress *progress, guint tiles);
void vt_progress_begin_part(VtProgress *progress, guint part, guint parts);
double vt_progress_fraction(const VtProgress *progress);

/* Caps the threads of later calls; 0 means one for each core. */
void vt_pool_limit_threads(guint count);

/* Calls `work` once for each tile, in no set order, and returns when all are done. Tiles must write to memory of
 * their own, which is what makes results independent of the thread count. FALSE if it was cancelled. */
gboolean vt_pool_run(guint tiles, void (*work)(guint tile, gpointer data), gpointer data, VtProgress *progress);
