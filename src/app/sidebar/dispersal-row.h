/* The fraction of one variable that leaves its patch: its name, its number and its slider. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_DISPERSAL_ROW (vt_dispersal_row_get_type())
G_DECLARE_FINAL_TYPE(VtDispersalRow, vt_dispersal_row, VT, DISPERSAL_ROW, GtkBox)

/* The row belongs to the session's current model, and must go when that does. */
GtkWidget *vt_dispersal_row_new(VtSession *session, guint variable);
