/* A window's document: opening, saving, and never losing work in between. */
#pragma once

#include "app/recovery.h"
#include "app/session.h"
#include "app/widgets.h"

typedef struct VtFiling VtFiling;

/* Adds the actions "new", "open", "model", "save" and "save-as" to the window, lets it take dropped files, and keeps
 * its title, `name` and `recent`. `source` is the file that the session's scenario came from, or NULL. With
 * `recovered`, which is taken, that scenario is unsaved work. */
VtFiling *vt_filing_new(GtkApplicationWindow *window, VtSession *session, GtkLabel *name, GMenu *recent,
                        const char *source, VtRecovery *recovered);
void vt_filing_free(VtFiling *filing);

/* Closes the window, after asking about unsaved work. */
void vt_filing_close(VtFiling *filing);
