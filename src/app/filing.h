/* A window's document: opening, saving, and never losing work in between. */
#pragma once

#include "app/recovery.h"
#include "app/session.h"
#include "app/widgets.h"

typedef struct VtFiling VtFiling;

/* Adds the actions "new", "open", "model" and "save-as" to the window, lets it take dropped files, and keeps
 * its title and `name`. `source` is the file that the session's scenario came from, or NULL. With
 * `recovered`, which is taken, that scenario is unsaved work. */
VtFiling *vt_filing_new(GtkApplicationWindow *window, VtSession *session, GtkLabel *name, const char *source,
                        VtRecovery *recovered);
void vt_filing_free(VtFiling *filing);

/* Asks for a name, unless the document has a file. */
void vt_filing_save(VtFiling *filing);
gboolean vt_filing_has_file(const VtFiling *filing);

/* Closes the window, after asking about unsaved work. */
void vt_filing_close(VtFiling *filing);

/* For lessons. Asks about unsaved work, and unless the user gives up calls `left`, which shows something else. */
typedef void (*VtLeft)(gpointer data);
void vt_filing_leave(VtFiling *filing, VtLeft left, gpointer data);
/* Takes `scenario`, and shows it without asking, as the screen of no document. Undo brings back what it replaces. */
void vt_filing_show(VtFiling *filing, VtScenario *scenario);
/* The screen has become a step, so leaving it loses nothing while the lesson is open. */
void vt_filing_lend(VtFiling *filing);
/* Shows all that a lesson's step kept back, unless the screen is a document's. */
void vt_filing_unstage(VtFiling *filing);
