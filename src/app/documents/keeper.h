/* Keeps one piece of work, a document or a lesson, from being lost. It knows the work's file, asks before the work is
 * left or a changed file is replaced, and keeps a copy against a crash.
 *
 *   resting ─leave→ asking ─Save→ choosing (the work has no file)  ─→ written, then what waited
 *      └────save────────────┴───→ confirming (its file has changed) ─┘
 *
 * Cancelling, or a failure, leads back to rest with nothing changed. A request that comes while not at rest is dropped.
 */
#pragma once

#include "app/documents/recovery.h"
#include "app/session/session.h"
#include "app/toolkit/widgets.h"

typedef struct {
    const char *suffix;
    const char *question, *choosing, *failure, *success; /* untranslated; the last takes the file's name */
    VtRecoveryPart part;
    gboolean (*is_unsaved)(gpointer work);
    char *(*print)(gpointer work, GError **error);
    /* If printing would hold up the window, asks `printer` for the text, which is empty on failure. May be NULL. */
    gboolean (*print_apart)(gpointer work, VtWorker *printer);
    char *(*suggest_name)(gpointer work); /* without the suffix */
    void (*on_saved)(gpointer work);
} VtWorkKind;

/* What waits on the user's answers. `free` gets `data` whether or not the call was made. Any member may be NULL. */
typedef struct {
    void (*call)(gpointer data);
    gpointer data;
    GDestroyNotify free;
} VtNext;

/* Makes the call, and frees. */
void vt_next_run(VtNext next);

/* What the keepers of one window share. It outlives them. */
typedef struct {
    GtkWindow *window;
    VtSession *session;
    VtRecovery *recovery;
} VtDesk;

typedef struct VtKeeper VtKeeper;

VtKeeper *vt_keeper_new(const VtDesk *desk, const VtWorkKind *kind, gpointer work);
void vt_keeper_free(VtKeeper *keeper);

/* The work now belongs to this file, or to none. Takes `origin`. */
void vt_keeper_set_origin(VtKeeper *keeper, VtOrigin origin);
/* NULL if the work has no file. */
const char *vt_keeper_path(const VtKeeper *keeper);

/* To be called after each change. Keeps a copy within a second, or drops it if nothing is unsaved. */
void vt_keeper_follow(VtKeeper *keeper);
/* While `needed`, as by a form that builds on the work, there is a copy even if it is saved. */
void vt_keeper_need_copy(VtKeeper *keeper, gboolean needed);

void vt_keeper_save(VtKeeper *keeper, VtNext next);
void vt_keeper_save_as(VtKeeper *keeper, VtNext next);
/* Goes on to `next`, but if the work is `at_risk` only once it is saved or given up. */
void vt_keeper_leave(VtKeeper *keeper, gboolean at_risk, VtNext next);
