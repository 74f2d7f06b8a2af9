/* The bar under the panels: playing through the generations, their number, and runs to compare with. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_PLAYBACK (vt_playback_get_type())
G_DECLARE_FINAL_TYPE(VtPlayback, vt_playback, VT, PLAYBACK, GtkBox)

/* Adds the actions "play", "step", "rewind", "pin", "overlay" and "uncompare" to `actions`. */
void vt_playback_attach(VtPlayback *self, VtSession *session, GActionMap *actions);
