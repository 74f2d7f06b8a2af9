/* One parameter or start: its name, its number and its slider. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_SLIDER_ROW (vt_slider_row_get_type())
G_DECLARE_FINAL_TYPE(VtSliderRow, vt_slider_row, VT, SLIDER_ROW, GtkBox)

/* The row belongs to the session's current model, and must go when that does. */
GtkWidget *vt_slider_row_new(VtSession *session, guint slider);
