/* The model's text. The session follows the typing; while the text is wrong, it keeps the last good model. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_EDITOR (vt_editor_get_type())
G_DECLARE_FINAL_TYPE(VtEditor, vt_editor, VT, EDITOR, GtkBox)

VtEditor *vt_editor_new(VtSession *session);

/* Hands over what has just been typed, without waiting for a pause. */
void vt_editor_flush(VtEditor *self);
