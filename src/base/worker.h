/* Slow work off the main thread, where the newest request wins. All calls are made from the main thread. */
#pragma once

#include "base/pool.h"

/* Asks for the finished result at once. */
#define VT_PASS_FINAL 100

typedef struct {
    /* Returns the result of one pass, coarse first, or NULL if it was cancelled. Sets `last` on the final pass. */
    gpointer (*run)(gconstpointer input, guint pass, gboolean *last, VtProgress *progress);
    GDestroyNotify free_input, free_result;
} VtWork;

typedef struct VtWorker VtWorker;

/* `deliver` receives each result, which it then owns, from the main loop. `input` is the request that it answers. */
typedef void (*VtDeliver)(gpointer result, gconstpointer input, gpointer data);

VtWorker *vt_worker_new(VtDeliver deliver, gpointer data);
/* Does not wait: work in progress is cancelled and cleans up after itself. */
void vt_worker_free(VtWorker *worker);

/* Takes `input`. A first pass that has only just begun may finish, so that a long drag still gets pictures. */
void vt_worker_request(VtWorker *worker, const VtWork *work, gpointer input);
void vt_worker_cancel(VtWorker *worker);

gboolean vt_worker_is_busy(const VtWorker *worker);
/* How far the current pass is, once the request has been running for half a second; negative otherwise. */
double vt_worker_progress(const VtWorker *worker);

/* Runs the main loop until every worker's thread has ended. For use before the program exits. */
void vt_workers_drain(void);
