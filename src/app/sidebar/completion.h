/* Completes the names of functions, and those of the session's model, in the editor. */
#pragma once

#include "app/session/session.h"

#include <gtksourceview/gtksource.h>

#define VT_TYPE_COMPLETION (vt_completion_get_type())
G_DECLARE_FINAL_TYPE(VtCompletion, vt_completion, VT, COMPLETION, GObject)

/* The session must outlive the view. */
void vt_completion_attach(GtkSourceView *view, VtSession *session);
